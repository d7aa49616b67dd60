/*
 * arithmetic.c
 *	  Common units, exponentials and logarithms.
 *
 * libm picks its exp() and log() by processor, and the variants differ in the
 * last bit, which is enough to send a replay elsewhere. These use only the
 * operations that IEEE 754 defines exactly, and are good to about 1e-15.
 */
#include <math.h>
#include <string.h>

#include "caa/base.h"

#define LN2_HIGH 0x1.62e42fee00000p-1
#define LN2_LOW 0x1.a39ef35793c76p-33
#define EXP_LIMIT 700.0

/* Adding this rounds to a whole number, and leaves it in the low bits. */
#define ROUNDER 0x1.8p52

Quantity
quantity_common_unit(Quantity a, Quantity b)
{
	while (a != 0)
	{
		Quantity rest = b % a;

		b = a;
		a = rest;
	}
	return b;
}

/* For x within EXP_LIMIT. It has no branch, so that a loop around it can be vectorised. */
static inline double
exp_in_range(double x)
{
	double rounded = x * M_LOG2E + ROUNDER;
	double twos = rounded - ROUNDER;
	double r = (x - twos * LN2_HIGH) - twos * LN2_LOW;
	double r2 = r * r;
	double r4 = r2 * r2;
	double low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
	double middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
	double high = (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
	uint64_t bits;
	double scale;

	memcpy(&bits, &rounded, sizeof(bits));
	bits = (bits + 1023) << 52;
	memcpy(&scale, &bits, sizeof(scale));
	return scale * (low + r4 * (middle + r4 * (high + r4 * (1.0 / 479001600))));
}

double
portable_exp(double x)
{
	x = MAX_OF(x, -EXP_LIMIT);
	return exp_in_range(MIN_OF(x, EXP_LIMIT));
}

VECTORISED static void
exp_all(double *values, int count)
{
	for (int i = 0; i < count; i++)
		values[i] = MAX_OF(values[i], -EXP_LIMIT);
	for (int i = 0; i < count; i++)
		values[i] = MIN_OF(values[i], EXP_LIMIT);
	for (int i = 0; i < count; i++)
		values[i] = exp_in_range(values[i]);
}

void
portable_exp_all(double *values, int count)
{
	exp_all(values, count);
}

/* For a positive normal x: split off a power of two, then sum the series of atanh. */
double
portable_log(double x)
{
	const uint64_t sqrt_half = UINT64_C(0x3FE6A09E667F3BCD);
	uint64_t bits;
	int64_t twos;
	double s;
	double s2;
	double s4;
	double s8;
	double low;
	double high;

	memcpy(&bits, &x, sizeof(bits));
	twos = (int64_t) (bits - sqrt_half) >> 52;
	bits -= (uint64_t) twos << 52;
	memcpy(&x, &bits, sizeof(x));
	s = (x - 1) / (x + 1);
	s2 = s * s;
	s4 = s2 * s2;
	s8 = s4 * s4;
	low = (1 + s2 * (1.0 / 3)) + s4 * (1.0 / 5 + s2 * (1.0 / 7));
	high = (1.0 / 9 + s2 * (1.0 / 11)) + s4 * (1.0 / 13 + s2 * (1.0 / 15));
	return (double) twos * M_LN2 + 2 * s * (low + s8 * (high + s8 * (1.0 / 17 + s2 * (1.0 / 19))));
}

double
portable_pow(double base, double exponent)
{
	if (base <= 0)
		return 0;
	return exponent == 1 ? base : portable_exp(exponent * portable_log(base));
}
