/*
 * lp.h
 *	  Writes a mixed-integer model in the LP format that CBC, HiGHS, GLPK, SCIP,
 *	  CPLEX and Gurobi read.
 *
 * Names are made of a fixed stem and numbers, so a user's text can enter the
 * file only through lp_comment().
 */
#ifndef CAA_LP_H
#define CAA_LP_H

#include "caa/base.h"

/* The most variables and coefficients, counted together, that a model may have. */
#define LP_MAX_TERMS 5000000

typedef struct LpModel LpModel;

/* The finished file, which lives until solve_destroy(). */
typedef struct LpFile
{
	const char *text; /* NULL if the model is past LP_MAX_TERMS */
	size_t length;
} LpFile;

typedef enum LpSense
{
	LP_MINIMISE,
	LP_MAXIMISE
} LpSense;

typedef enum LpDomain
{
	LP_BINARY,
	LP_INTEGER, /* not negative, like the next */
	LP_CONTINUOUS,
	LP_FREE
} LpDomain;

typedef enum LpRelation
{
	LP_AT_MOST,
	LP_EQUAL,
	LP_AT_LEAST
} LpRelation;

/* LP_NAME("x", 3, 7) is x_3_7. The stem is a literal that does not start with "e". */
typedef struct LpName
{
	const char *stem;
	int numbers[4]; /* a 0 ends them, so count from 1 */
} LpName;

#define LP_NAME(stem, ...) ((LpName){stem, {__VA_ARGS__}})

/* A model that grows past the limit ends the solve, and leaves file->text NULL. */
extern LpModel *lp_create(Worker *lead, LpSense sense, LpFile *file);

/* Ends the solve in that way now, if so many more terms would not fit. */
extern void lp_expect(LpModel *model, int64_t terms);

/* A line at the head of the file, cut short and cleared of control characters. */
extern void lp_comment(LpModel *model, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Returns the variable's number. They are consecutive. */
extern int lp_variable(LpModel *model, LpDomain domain, LpName name);

/* A variable that is fixed at 1, since the format has no portable constant term. */
extern int lp_one(LpModel *model);

/* Adds to a variable's coefficient in the objective. */
extern void lp_objective(LpModel *model, int variable, double coefficient);

/* A constraint is lp_row(), an lp_term() for each variable at most once, and lp_row_end(). */
extern void lp_row(LpModel *model, LpName name);
extern void lp_term(LpModel *model, int variable, double coefficient);
extern void lp_row_end(LpModel *model, LpRelation relation, double limit);

extern void lp_finish(LpModel *model);

#endif /* CAA_LP_H */
