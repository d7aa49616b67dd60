/*
 * lp_text.h
 *	  What the functions that export a model share.
 */
#ifndef CAA_LP_TEXT_H
#define CAA_LP_TEXT_H

#include "caa/lp.h"

#include "call.h"

/* The file as text, in the caller's memory. Raises 54000 if the model was too large. */
extern text *lp_text(Call *call, const LpFile *file, const char *hint);

#endif /* CAA_LP_TEXT_H */
