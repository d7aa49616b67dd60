/*
 * auto.c
 *	  Method auto.
 */
#include "incumbent.h"

void
improve_by_auto(Worker *lead, Incumbent *incumbent)
{
	GaSettings settings = ga_defaults();

	improve_by_ga(lead, incumbent, &settings);
}
