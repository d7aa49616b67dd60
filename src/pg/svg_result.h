/*
 * svg_result.h
 *	  Hands a picture to SQL.
 */
#ifndef CAA_SVG_RESULT_H
#define CAA_SVG_RESULT_H

#include "caa/svg.h"

#include "call.h"

/* Copies what call_run() has drawn into the caller's memory context. */
extern text *svg_result(Call *call, const Svg *svg);

#endif /* CAA_SVG_RESULT_H */
