/*
 * transport.h
 *	  Transport options: each shipment's feasible carriers, best first.
 */
#ifndef CAA_TRANSPORT_H
#define CAA_TRANSPORT_H

#include "caa/assign.h"

/* As a shipper or company: not given, so no agreement applies. */
#define TRANSPORT_NOBODY (-1)

/* As a price or a reference count. */
#define TRANSPORT_UNSTATED (-1)

/* Ties are broken by a hash of the ids, so that other rows coming and going change no list. */
typedef struct TransportShipment
{
	uint64_t id_hash;
	int shipper;
} TransportShipment;

typedef struct TransportCarrier
{
	uint64_t id_hash;
	int company;
	bool scheduled;
	double kpi; /* -INFINITY if unknown */
} TransportCarrier;

typedef struct TransportTerms
{
	Quantity price; /* per unit of size */
	int reference_count;
	bool blocked;
} TransportTerms;

typedef struct TransportAgreement
{
	int shipper;
	int company;
	int origin; /* or ASSIGN_ANYWHERE, like the next */
	int destination;
	TransportTerms terms;
} TransportAgreement;

typedef struct TransportProblem
{
	const AssignProblem *freight; /* its options and goal are not read */
	const TransportShipment *shipments;
	const TransportCarrier *carriers;
	const TransportAgreement *agreements; /* in any order, and perhaps with repeats */
	int agreement_count;
	int max_options; /* positive */
	uint64_t seed;
} TransportProblem;

/* What puts one carrier ahead of another, in the order in which it is asked. */
typedef enum TransportCriterion
{
	TRANSPORT_AGREED_PRICE,
	TRANSPORT_LOWER_PRICE,
	TRANSPORT_SCHEDULED,
	TRANSPORT_KPI,
	TRANSPORT_REFERENCES,
	TRANSPORT_DEPARTURE,
	TRANSPORT_TIE_BREAK,
	TRANSPORT_LAST, /* no feasible carrier follows */
	TRANSPORT_ONLY
} TransportCriterion;

typedef struct TransportOption
{
	Quantity price;
	int carrier;
	TransportCriterion criterion; /* against the next feasible carrier, listed or not */
} TransportOption;

typedef struct TransportList
{
	const TransportOption *options;
	int count;
} TransportList;

/* Returns a list per shipment. They live until solve_destroy(). */
extern const TransportList *transport_options(Worker *lead, const TransportProblem *problem);

#endif /* CAA_TRANSPORT_H */
