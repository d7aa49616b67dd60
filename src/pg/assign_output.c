/*
 * assign_output.c
 *	  From a plan to rows of caa.assignment, and to a summary.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "assign_input.h"

typedef struct CarrierLoad
{
	Quantity added; /* to what was on board */
	Quantity size;  /* of all its rows, booked ones too */
	int count;

	/* how far the fixed cost has been shared out */
	Quantity size_done;
	int count_done;
	Quantity cost_done;
} CarrierLoad;

struct AssignRows
{
	const AssignInput *input;
	const int *plan;
	CarrierLoad *loads;
	AssignOption *terms; /* by shipment, like the next two */
	Quantity *costs;
	AssignExplanation *explanations;
};

static void
load_carriers(AssignRows *rows)
{
	const AssignProblem *problem = &rows->input->problem;

	for (int s = 0; s < problem->shipment_count; s++)
	{
		CarrierLoad *load;

		if (rows->plan[s] == ASSIGN_NONE)
			continue;
		load = &rows->loads[rows->plan[s]];
		assign_find_option(problem, s, rows->plan[s], &rows->terms[s]);
		load->size += rows->terms[s].size;
		load->added += problem->shipments[s].booked ? 0 : rows->terms[s].size;
		load->count++;
		CHECK_FOR_INTERRUPTS();
	}
}

/* Rounding the running total rather than each share makes the shares add up exactly. */
static Quantity
next_share(CarrierLoad *load, Quantity size, Quantity fixed_cost)
{
	Quantity before = load->cost_done;
	double part;

	load->size_done += size;
	load->count_done++;
	part = load->size > 0 ? (double) load->size_done / (double) load->size
						  : (double) load->count_done / load->count;
	load->cost_done =
		part == 1 ? fixed_cost : Min(fixed_cost, (Quantity) rint(part * (double) fixed_cost));
	return load->cost_done - before;
}

static void
share_costs(AssignRows *rows)
{
	const AssignInput *input = rows->input;

	for (int s = 0; s < input->problem.shipment_count; s++)
	{
		int carrier = rows->plan[s];

		if (carrier == ASSIGN_NONE)
			rows->costs[s] = input_quantity(input->shipments, SHIPMENT_UNASSIGNED_COST,
											input->row_of_shipment[s], 0);
		else
			rows->costs[s] =
				cost_to_quantity(rows->terms[s].cost) +
				next_share(&rows->loads[carrier], rows->terms[s].size,
						   input_quantity(input->carriers, CARRIER_FIXED_COST, carrier, 0));
		CHECK_FOR_INTERRUPTS();
	}
}

static void
explain_main(Worker *lead, void *arg)
{
	AssignRows *rows = arg;

	assign_explain(lead, &rows->input->problem, rows->plan, rows->explanations);
}

AssignRows *
assign_rows_create(const AssignInput *input, const int *plan)
{
	Call *call = input->call;
	int count = input->problem.shipment_count;
	AssignRows *rows = CALL_NEW(call, AssignRows, 1);

	*rows = (AssignRows){.input = input,
						 .plan = plan,
						 .loads = CALL_NEW(call, CarrierLoad, input->problem.carrier_count),
						 .terms = CALL_NEW(call, AssignOption, count),
						 .costs = CALL_NEW(call, Quantity, count),
						 .explanations = CALL_NEW(call, AssignExplanation, count)};
	load_carriers(rows);
	share_costs(rows);
	call_run(call, explain_main, rows);
	return rows;
}

static void
put_booked_elsewhere(const Input *shipments, int row, Output *output)
{
	output_text(output, input_text(shipments, SHIPMENT_PINNED_CARRIER_ID, row));
	output_integer(output, 1);
	output_quantity(output, input_quantity(shipments, SHIPMENT_SIZE, row, 0));
	output_quantity(output, 0);
}

static void
put_left_out(const AssignRows *rows, int s, Output *output)
{
	output_null(output);
	output_null(output);
	output_quantity(output, rows->input->problem.shipments[s].size);
	output_quantity(output, rows->costs[s]);
	output_null(output);
	output_cstring(output, assign_reason_name(rows->explanations[s].reason));
	output_cstring(output, assign_reason_sentence(rows->input, s, rows->explanations[s]));
}

static void
put_placed(const AssignRows *rows, int s, Output *output)
{
	int c = rows->plan[s];
	const AssignCarrier *carrier = &rows->input->problem.carriers[c];
	Quantity on_board = carrier->capacity - carrier->available + rows->loads[c].added;

	output_text(output, assign_carrier_id(rows->input, c));
	output_integer(output, rows->terms[s].rank);
	output_quantity(output, rows->terms[s].size);
	output_quantity(output, rows->costs[s]);
	output_float(output,
				 carrier->capacity > 0 ? (double) on_board / (double) carrier->capacity : NAN);
}

void
assign_rows_put(const AssignRows *rows, int row, Output *output)
{
	const AssignInput *input = rows->input;
	int s = input->shipment_of_row[row];

	output_text(output, names_text(reader_names(input->reader, NAMES_SHIPMENTS), row));
	if (s == ASSIGN_NONE)
		put_booked_elsewhere(input->shipments, row, output);
	else if (rows->plan[s] == ASSIGN_NONE)
		put_left_out(rows, s, output);
	else
		put_placed(rows, s, output);
}

void
assign_summarise(const AssignInput *input, const AssignScore *score, Summary *summary,
				 Details *details)
{
	summary->objective = score->objective;
	summary->unplaced = input->problem.shipment_count - score->placed;
	summary->placed = input->shipments->row_count - summary->unplaced;
	summary->vehicles = score->vehicles;

	details_string(details, "objective", assign_objectives[input->problem.goal.objective]);
	details_number(details, "fill", score->fill);
	details_number(details, "preference", score->preference);
	details_number(details, "option_cost", score->option_cost);
	details_number(details, "fixed_cost", score->fixed_cost);
	details_number(details, "unassigned_cost", score->unassigned_cost);
	details_number(details, "change_cost", score->change_cost);
	details_number(details, "moves", score->moves);
	reader_describe(input->reader, details);
}
