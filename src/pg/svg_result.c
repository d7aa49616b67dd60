/*
 * svg_result.c
 *	  Hands a picture to SQL.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/memutils.h"

#include "svg_result.h"

text *
svg_result(Call *call, const Svg *svg)
{
	MemoryContext previous;
	text *result;

	if (svg->length > MaxAllocSize - VARHDRSZ)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("the picture would be longer than the 1 GB that text can hold"),
				errhint("Draw a part of the plan."));
	call_check_memory(call, svg->length);
	previous = MemoryContextSwitchTo(call->caller);
	result = cstring_to_text_with_len(svg->text, (int) svg->length);
	MemoryContextSwitchTo(previous);
	return result;
}
