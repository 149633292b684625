// SPDX-License-Identifier: GPL-2.0-only
/*
 * The worker's loop: read the mailbox, take the next step without the lock,
 * record its result, and report.
 */

#include <linux/cleanup.h>
#include <linux/jiffies.h>
#include <linux/ratelimit.h>

#include "worker.h"

#define LOG_INTERVAL	(60 * HZ)
#define LOG_BURST	3

/* Logs only the first error of an outage. */
static void log_error(struct tinyoled_worker *worker, enum tinyoled_step step, int error)
{
	/* The line would promise a retry that does not come. */
	if (worker->state.wanted.stopped || error == -ECANCELED)
		return;

	if (error == -ESTALE || worker->outage_logged || !__ratelimit(&worker->log_limit))
		return;

	worker->outage_logged = true;
	tinyoled_step_explain(&worker->hardware, step, error);
}

static void take_step(struct tinyoled_worker *worker, enum tinyoled_step step)
{
	struct tinyoled_mailbox *mailbox = worker->mailbox;
	struct tinyoled_state *state = &worker->state;
	unsigned int failures = state->actual.failures;
	int result;

	result = tinyoled_step_take(&worker->hardware, state, step, &mailbox->command);
	tinyoled_state_record(state, step, result, ktime_get());

	if (result < 0) {
		tinyoled_panel_state_lost(&worker->hardware.panel, result);
		mailbox->errors += state->actual.failures - failures;
		log_error(worker, step, result);
	} else if (step == TINYOLED_STEP_LIGHT) {
		if (failures)
			mailbox->recoveries++;
		if (worker->outage_logged)
			dev_info(worker->hardware.panel.dev, "the display works again\n");
		worker->outage_logged = false;
	}
}

/* Between two steps, the bus may have noticed that the chip has lost its state. */
static void check_bus(struct tinyoled_worker *worker)
{
	bool was_lit = tinyoled_state_is_lit(&worker->state);
	int error = READ_ONCE(worker->hardware.panel.bus->lost);

	if (!error || !tinyoled_state_lose(&worker->state, ktime_get()))
		return;

	tinyoled_panel_state_lost(&worker->hardware.panel, error);
	worker->mailbox->errors++;
	if (was_lit)
		log_error(worker, TINYOLED_STEP_WAIT, error);
}

static void report(struct tinyoled_mailbox *mailbox, const struct tinyoled_state *state,
		   enum tinyoled_step next)
{
	if (state->actual.failures)
		mailbox->status = TINYOLED_STATUS_LOST;
	else if (tinyoled_state_is_lit(state))
		mailbox->status = TINYOLED_STATUS_LIT;
	else
		mailbox->status = TINYOLED_STATUS_DARK;

	if (tinyoled_state_is_settled(state))
		WRITE_ONCE(mailbox->served, mailbox->requests);
	WRITE_ONCE(mailbox->delayed, state->actual.failures || next == TINYOLED_STEP_COMMAND);

	/* Hands the command and its result back to the caller, who reads them without the lock. */
	smp_store_release(&mailbox->command_done, state->actual.command);
	wake_up_all(&mailbox->progress);
}

static enum tinyoled_step choose_step(struct tinyoled_worker *worker, ktime_t *due)
{
	struct tinyoled_mailbox *mailbox = worker->mailbox;
	struct tinyoled_state *state = &worker->state;
	bool picture_changed = false;
	enum tinyoled_step step;
	ktime_t now;

	guard(mutex)(&mailbox->lock);

	if (mailbox->wanted.frame != state->wanted.frame)
		picture_changed = tinyoled_ram_set_frame(&worker->hardware.ram, &mailbox->frame);

	now = ktime_get();
	tinyoled_state_accept(state, &mailbox->wanted, picture_changed, now);
	step = tinyoled_next_step(state, now, due);
	report(mailbox, state, step);

	return step;
}

static void tinyoled_work(struct work_struct *work)
{
	struct tinyoled_worker *worker = container_of(work, struct tinyoled_worker, work.work);
	enum tinyoled_step step;
	ktime_t due;
	s64 ms;

	for (;;) {
		check_bus(worker);
		step = choose_step(worker, &due);
		if (step == TINYOLED_STEP_WAIT)
			break;

		take_step(worker, step);
		cond_resched();
	}

	if (due == KTIME_MAX)
		return;

	/* If a request has queued the work meanwhile, this does not put it off. */
	ms = max_t(s64, ktime_ms_delta(due, ktime_get()), 0);
	queue_delayed_work(worker->queue, &worker->work, msecs_to_jiffies(ms + 1));
}

/* Makes the worker look at its mailbox and its bus. This may be called in any context. */
void tinyoled_worker_wake(struct tinyoled_worker *worker)
{
	mod_delayed_work(worker->queue, &worker->work, 0);
}

/* Tells the controller whether to give up long waits, in the present step and in later ones. */
void tinyoled_worker_stop_waiting(struct tinyoled_worker *worker, bool stop)
{
	WRITE_ONCE(worker->hardware.panel.bus->stop_waiting, stop);
}

static void destroy_queue(void *queue)
{
	destroy_workqueue(queue);
}

/* The panel is set up, but has no bus yet. The worker ignores wake-ups until it is started. */
int tinyoled_worker_init(struct tinyoled_worker *worker, struct tinyoled_mailbox *mailbox)
{
	struct tinyoled_panel *panel = &worker->hardware.panel;
	int ret;

	worker->mailbox = mailbox;
	ratelimit_state_init(&worker->log_limit, LOG_INTERVAL, LOG_BURST);
	ratelimit_set_flags(&worker->log_limit, RATELIMIT_MSG_ON_RELEASE);
	INIT_DELAYED_WORK(&worker->work, tinyoled_work);
	disable_delayed_work(&worker->work);

	ret = tinyoled_ram_init(&worker->hardware.ram, panel);
	if (ret)
		return ret;

	worker->queue = alloc_ordered_workqueue("tinyoled-%s", 0, dev_name(panel->dev));
	if (!worker->queue)
		return -ENOMEM;

	return devm_add_action_or_reset(panel->dev, destroy_queue, worker->queue);
}

static void disable_worker(void *work)
{
	disable_delayed_work_sync(work);
}

int tinyoled_worker_start(struct tinyoled_worker *worker, struct tinyoled_bus *bus)
{
	struct tinyoled_hardware *hardware = &worker->hardware;
	const struct tinyoled_timing *timing = &hardware->panel.desc.timing;
	int ret;

	ret = tinyoled_power_init(&hardware->power, &hardware->panel);
	if (ret)
		return ret;

	hardware->panel.bus = bus;
	worker->state.board = (struct tinyoled_board){
		.logic_on_ms = timing->logic_on_ms,
		.drive_on_ms = timing->drive_on_ms,
		.drive_off_ms = timing->drive_off_ms,
		.switches_logic = hardware->power.logic.regulator,
		.can_ping = bus->ping,
	};
	enable_delayed_work(&worker->work);

	return devm_add_action_or_reset(hardware->panel.dev, disable_worker, &worker->work);
}
