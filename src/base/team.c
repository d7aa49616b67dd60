/*
 * team.c
 *	  Worker threads, and batches of tasks shared among them.
 *
 * Any thread may take any task, and the lead takes its share, so a thread that
 * is slow or could not be started costs speed only.
 */
#include <sched.h>
#include <signal.h>

#include "solve.h"

#define STACK_BYTES ((size_t) 8 << 20)

/* Batches often follow each other faster than a sleeping thread wakes. */
#define YIELDS_BEFORE_SLEEP 300

bool
thread_start(pthread_t *thread, void *(*main)(void *), void *arg)
{
	pthread_attr_t attributes;
	sigset_t all;
	sigset_t saved;
	int error;

	if (pthread_attr_init(&attributes) != 0)
		return false;
	pthread_attr_setstacksize(&attributes, STACK_BYTES);
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &saved);
	error = pthread_create(thread, &attributes, main, arg);
	pthread_sigmask(SIG_SETMASK, &saved, NULL);
	pthread_attr_destroy(&attributes);
	return error == 0;
}

static void
wake_all(Solve *solve)
{
	pthread_mutex_lock(&solve->lock);
	pthread_cond_broadcast(&solve->wake);
	pthread_mutex_unlock(&solve->lock);
}

static void
wait_until(Solve *solve, bool (*ready)(Solve *))
{
	for (int i = 0; i < YIELDS_BEFORE_SLEEP; i++)
	{
		if (ready(solve))
			return;
		sched_yield();
	}
	pthread_mutex_lock(&solve->lock);
	while (!ready(solve))
		pthread_cond_wait(&solve->wake, &solve->lock);
	pthread_mutex_unlock(&solve->lock);
}

static bool
helper_is_wanted(Solve *solve)
{
	return atomic_load(&solve->batch.unclaimed) > 0 || atomic_load(&solve->closing);
}

static bool
batch_is_finished(Solve *solve)
{
	return atomic_load(&solve->batch.unfinished) == 0;
}

static void
run_task(Worker *worker, Batch *batch, int task)
{
	jmp_buf escape;

	worker->escape = &escape;
	worker->work = 0;
	worker_set_quota(worker, batch->quota - atomic_load(&batch->work));
	if (setjmp(escape) == 0)
	{
		worker_spend(worker, 1);
		batch->task(worker, task, batch->arg);
		atomic_fetch_add(&batch->work, worker->work);
	}
	else
		atomic_store(&batch->broken, true);
	worker->escape = NULL;
}

static void
take_tasks(Worker *worker)
{
	Batch *batch = &worker->solve->batch;
	int left;

	while ((left = atomic_fetch_sub(&batch->unclaimed, 1)) > 0)
	{
		ArenaMark mark = arena_mark(worker->arena);

		if (!atomic_load(&batch->broken))
			run_task(worker, batch, batch->count - left);
		arena_release(worker->arena, mark);
		if (atomic_fetch_sub(&batch->unfinished, 1) == 1 && worker->index != 0)
			wake_all(worker->solve);
	}
}

static void *
helper_main(void *arg)
{
	Worker *worker = arg;

	current_worker = worker;
	worker->in_task = true;
	while (!atomic_load(&worker->solve->closing))
	{
		take_tasks(worker);
		wait_until(worker->solve, helper_is_wanted);
	}
	return NULL;
}

static void
team_start(Solve *solve)
{
	solve->team_started = true;
	while (solve->limits.poll == NULL && solve->helpers + 1 < solve->limits.threads)
	{
		Lane *lane = &solve->lanes[solve->helpers + 1];

		if (!thread_start(&lane->thread, helper_main, &lane->worker))
			break;
		solve->helpers++;
	}
}

void
team_dismiss(Solve *solve)
{
	atomic_store(&solve->closing, true);
	wake_all(solve);
	for (; solve->helpers > 0; solve->helpers--)
		pthread_join(solve->lanes[solve->helpers].thread, NULL);
}

static void
run_in_turn(Worker *worker, int count, WorkerTask task, void *arg)
{
	for (int i = 0; i < count; i++)
	{
		ArenaMark mark = arena_mark(worker->arena);

		task(worker, i, arg);
		arena_release(worker->arena, mark);
	}
}

static void
batch_open(Worker *lead, int count, WorkerTask task, void *arg)
{
	Solve *solve = lead->solve;
	Batch *batch = &solve->batch;
	int64_t limit = lead->quota;

	if (atomic_load(&solve->has_plan))
		limit = MIN_OF(limit, solve->limits.max_work);
	batch->task = task;
	batch->arg = arg;
	batch->count = count;
	batch->quota = limit - lead->work;
	atomic_store(&batch->work, 0);
	atomic_store(&batch->broken, false);
	atomic_store(&batch->unfinished, count);
	atomic_store(&batch->unclaimed, count);
}

void
worker_parallel(Worker *worker, int count, WorkerTask task, void *arg)
{
	Solve *solve = worker->solve;
	Batch *batch = &solve->batch;
	Worker saved;

	if (worker->in_task || count < 2)
	{
		run_in_turn(worker, count, task, arg);
		return;
	}
	worker_spend(worker, 1);
	if (!solve->team_started)
		team_start(solve);
	batch_open(worker, count, task, arg);
	wake_all(solve);

	saved = *worker;
	worker->in_task = true;
	take_tasks(worker);
	wait_until(solve, batch_is_finished);
	*worker = saved;

	/*
	 * How far a broken batch got depends on timing, so that is not counted. It
	 * was either stopped from outside, or used up all the work that was left.
	 */
	if (atomic_load(&solve->alarm))
		worker_spend(worker, 1);
	else if (atomic_load(&batch->broken))
		worker_spend(worker, batch->quota);
	else
		worker_spend(worker, MIN_OF(atomic_load(&batch->work), batch->quota));
}

void
worker_clear_outboxes(Worker *worker)
{
	if (worker->in_task)
		arena_reset(worker->outbox);
	else
		for (int i = 0; i < worker->solve->limits.threads; i++)
			arena_reset(worker->solve->lanes[i].worker.outbox);
}
