/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The worker, and the mailbox through which everybody else talks to it.
 */
#ifndef TINYOLED_WORKER_H
#define TINYOLED_WORKER_H

#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "state.h"
#include "steps.h"

enum tinyoled_status {
	TINYOLED_STATUS_DARK,
	TINYOLED_STATUS_LIT,
	TINYOLED_STATUS_LOST,
};

/**
 * struct tinyoled_mailbox - requests to the worker, and its reports
 * @lock: guards all but the counters. Nobody holds it while using the bus or waiting.
 * @wanted: what users want
 * @frame: the newest frame
 * @command: the newest raw command. It belongs to the worker until @command_done has its number.
 * @requests: the number of the newest request
 * @progress: woken when the worker has updated the members below
 * @served: the number of the newest request that the module has followed
 * @command_done: the number of the last raw command that has a result
 * @delayed: the module is lost or busy with a raw command, so requests may take long
 * @status: for sysfs
 * @errors: counts the steps that failed
 * @recoveries: counts the outages after which the glass was lit again
 */
struct tinyoled_mailbox {
	struct mutex lock; /* see above */

	struct tinyoled_wanted wanted;
	struct tinyoled_frame frame;
	struct tinyoled_raw_command command;
	unsigned long requests;

	wait_queue_head_t progress;
	unsigned long served;
	unsigned long command_done;
	bool delayed;
	enum tinyoled_status status;
	u64 errors;
	u64 recoveries;
};

/**
 * struct tinyoled_worker - the only user of a display's bus, supplies and controller
 * @mailbox: where it finds its requests
 * @queue: its own queue, since a step can take seconds and must also run during suspend
 * @work: takes steps until none is due
 * @state: wanted and actual
 * @hardware: what the steps work on
 * @log_limit: keeps a loose wire from filling the log
 * @outage_logged: the log has a line about the present outage, so it gets one about its end
 */
struct tinyoled_worker {
	struct tinyoled_mailbox *mailbox;
	struct workqueue_struct *queue;
	struct delayed_work work;
	struct tinyoled_state state;
	struct tinyoled_hardware hardware;
	struct ratelimit_state log_limit;
	bool outage_logged;
};

int tinyoled_worker_init(struct tinyoled_worker *worker, struct tinyoled_mailbox *mailbox);
int tinyoled_worker_start(struct tinyoled_worker *worker, struct tinyoled_bus *bus);
void tinyoled_worker_wake(struct tinyoled_worker *worker);
void tinyoled_worker_stop_waiting(struct tinyoled_worker *worker, bool stop);

#endif
