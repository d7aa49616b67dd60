/*
 * agreements.h
 *	  The terms between a shipper and a company on a lane.
 */
#ifndef CAA_AGREEMENTS_H
#define CAA_AGREEMENTS_H

#include "caa/transport.h"

typedef struct Agreements Agreements;

extern const Agreements *agreements_index(Worker *worker, const TransportAgreement *rows,
										  int count);

/*
 * Any agreement that covers the lane can block it. The price and the reference
 * count each come from the most specific one that states them: both places,
 * then the origin alone, then the destination alone, then neither.
 */
extern TransportTerms agreements_terms(const Agreements *agreements, int shipper, int company,
									   int origin, int destination);

#endif /* CAA_AGREEMENTS_H */
