/*
 * lp_text.c
 *	  Hands an exported model to SQL.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/memutils.h"

#include "lp_text.h"

text *
lp_text(Call *call, const LpFile *file, const char *hint)
{
	MemoryContext previous;
	text *result;

	if (file->text == NULL)
		ereport(
			ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
			errmsg("the model would have more than %d variables and coefficients", LP_MAX_TERMS),
			errhint("%s", hint));
	if (file->length > MaxAllocSize - VARHDRSZ)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("the model would be longer than the 1 GB that text can hold"),
				errhint("%s", hint));
	call_check_memory(call, file->length);
	previous = MemoryContextSwitchTo(call->caller);
	result = cstring_to_text_with_len(file->text, (int) file->length);
	MemoryContextSwitchTo(previous);
	return result;
}
