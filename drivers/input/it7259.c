// SPDX-License-Identifier: GPL-2.0-only
/*
 * ITE IT7259 touch controller.
 *
 * The driver changes no setting of the chip, since it may share its reset line
 * with a display and restart at any time.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/input.h>
#include <linux/input/mt.h>
#include <linux/input/touchscreen.h>
#include <linux/interrupt.h>
#include <linux/module.h>
#include <linux/ratelimit.h>
#include <linux/regulator/consumer.h>

#include "it7259-bus.h"
#include "it7259-report.h"
#include "orientation.h"

#define IT7259_DEFAULT_MAX	149
#define IT7259_GREATEST_MAX	4095

#define IT7259_START_MS		700
/* A chip that was silent at probe is asked again this often. */
#define IT7259_LOOK_MS		500
/* Each transfer holds a stuck bus for its whole timeout, so the pauses then grow to this. */
#define IT7259_STUCK_MS		30000U
#define IT7259_IDLE_MS		20
#define IT7259_POLL_MS		16
#define IT7259_CHECK_MS		50
#define IT7259_TAP_MS		30

/* A contact is released if the chip has not confirmed it for this long. */
#define IT7259_SILENCE_MS	150
/* A gesture that comes this soon after a touch describes that same touch. */
#define IT7259_SAME_TOUCH_MS	700

#define IT7259_BATCH		4
/* After this many spurious interrupts in a row, the driver polls for a second instead. */
#define IT7259_MAX_SPURIOUS	3

/**
 * struct it7259 - one chip
 * @client: its I2C device
 * @input: its input device
 * @started: the chip has answered, and @input is registered
 * @props: the size and orientation of the touch panel, from the device tree
 * @orientation: how the display turns its picture
 * @look_work: looks for a chip that has not answered yet
 * @poll_work: reads the chip while a finger is down, or the interrupt is masked
 * @log_limit: limits warnings, so that a loose wire cannot fill the log
 * @lock: protects access to the chip, and the members below
 * @timed_out: when the bus was last found stuck, in jiffies
 * @pause_ms: how long after that the bus is left alone; 0 if it works
 * @confirmed: when the chip last confirmed a contact, in jiffies
 * @tapped: when a tap gesture was last reported as a touch
 * @masked_until: when to try the interrupt again
 * @spurious_irqs: the number of interrupts in a row that found no report, or too many
 * @touching: a contact has been reported and not yet released
 * @masked: the interrupt is disabled
 * @suspended: the chip is idle, and the bus may be asleep
 */
struct it7259 {
	struct i2c_client *client;
	struct input_dev *input;
	bool started;
	struct touchscreen_properties props;
	unsigned int orientation;
	struct delayed_work look_work;
	struct delayed_work poll_work;
	struct ratelimit_state log_limit;

	struct mutex lock; /* see above */
	u64 timed_out;
	unsigned int pause_ms;
	u64 confirmed;
	u64 tapped;
	u64 masked_until;
	unsigned int spurious_irqs;
	bool touching;
	bool masked;
	bool suspended;
};

static void it7259_report_position(struct it7259 *ts, unsigned int x, unsigned int y)
{
	bool transposed = ts->orientation & TINYOLED_TRANSPOSE;
	unsigned int across = transposed ? ABS_MT_POSITION_Y : ABS_MT_POSITION_X;
	unsigned int down = transposed ? ABS_MT_POSITION_X : ABS_MT_POSITION_Y;
	const struct input_absinfo *ranges = ts->input->absinfo;
	struct input_mt_pos pos;

	touchscreen_set_mt_pos(&pos, &ts->props, min(x, ts->props.max_x), min(y, ts->props.max_y));
	x = clamp_t(int, pos.x, ranges[across].minimum, ranges[across].maximum);
	y = clamp_t(int, pos.y, ranges[down].minimum, ranges[down].maximum);

	if (ts->orientation & TINYOLED_FLIP_X)
		x = ranges[across].minimum + ranges[across].maximum - x;
	if (ts->orientation & TINYOLED_FLIP_Y)
		y = ranges[down].minimum + ranges[down].maximum - y;

	input_report_abs(ts->input, across, x);
	input_report_abs(ts->input, down, y);
}

static void it7259_report_contacts(struct it7259 *ts, const struct it7259_report *report)
{
	for (unsigned int slot = 0; slot < IT7259_SLOTS; slot++) {
		input_mt_slot(ts->input, slot);
		if (input_mt_report_slot_state(ts->input, MT_TOOL_FINGER,
					       report->slots & BIT(slot)))
			it7259_report_position(ts, report->points[slot].x, report->points[slot].y);
	}

	input_mt_sync_frame(ts->input);
	input_sync(ts->input);
	ts->touching = report->slots;
}

static void it7259_release(struct it7259 *ts)
{
	it7259_report_contacts(ts, &(const struct it7259_report){});
}

/* The value is the number of taps. */
static void it7259_report_gesture(struct it7259 *ts, const struct it7259_report *report)
{
	input_event(ts->input, EV_MSC, MSC_GESTURE, report->meaning == IT7259_DOUBLE_TAP ? 2 : 1);
	input_sync(ts->input);
}

/* Reports a tap gesture as a short touch, for firmware that sends gestures but no points. */
static void it7259_report_taps(struct it7259 *ts, const struct it7259_report *report)
{
	/* The first half of a double tap may have come as a tap of its own. */
	int taps = report->meaning == IT7259_DOUBLE_TAP &&
		   !it7259_within(ts->tapped, IT7259_SAME_TOUCH_MS) ? 2 : 1;

	if (ts->touching || it7259_within(ts->confirmed, IT7259_SAME_TOUCH_MS))
		return;

	while (taps--) {
		it7259_report_contacts(ts, report);
		msleep(IT7259_TAP_MS);
		it7259_release(ts);
		if (taps)
			msleep(IT7259_TAP_MS);
	}

	if (report->meaning == IT7259_TAP)
		ts->tapped = get_jiffies_64();
}

static bool it7259_bus_rests(const struct it7259 *ts)
{
	return ts->pause_ms && it7259_within(ts->timed_out, ts->pause_ms);
}

static void it7259_note_result(struct it7259 *ts, int result)
{
	if (result != -ETIMEDOUT) {
		ts->pause_ms = 0;
		return;
	}

	ts->timed_out = get_jiffies_64();
	ts->pause_ms = clamp(2 * ts->pause_ms, 1000U, IT7259_STUCK_MS);
}

/* Reads the chip's queued reports and passes them to the input core. Returns their number. */
static unsigned int it7259_read_reports(struct it7259 *ts)
{
	u8 reports[IT7259_BATCH][IT7259_REPORT_LEN], query;
	struct i2c_client *client = ts->client;
	unsigned int count;
	int ret;

	if (it7259_bus_rests(ts)) {
		if (ts->touching)
			it7259_release(ts);
		return 0;
	}

	/* Lock the bus once for all reads, so that a long display message delays them once. */
	i2c_lock_bus(client->adapter, I2C_LOCK_SEGMENT);
	for (count = 0; count < IT7259_BATCH; count++) {
		ret = __it7259_read(client, IT7259_QUERY, &query, 1);
		if (ret || !(query & IT7259_QUERY_NEW))
			break;

		ret = __it7259_read(client, IT7259_REPORT, reports[count], IT7259_REPORT_LEN);
		if (ret)
			break;
	}
	i2c_unlock_bus(client->adapter, I2C_LOCK_SEGMENT);
	it7259_note_result(ts, ret);

	if (ret && __ratelimit(&ts->log_limit))
		dev_warn(&client->dev, "cannot read the chip (%pe); retrying\n", ERR_PTR(ret));

	for (unsigned int i = 0; i < count; i++) {
		struct it7259_report report = it7259_decode(reports[i]);

		if (report.meaning == IT7259_CONTACTS) {
			if (report.slots || ts->touching)
				ts->confirmed = get_jiffies_64();
			it7259_report_contacts(ts, &report);
		} else if (report.meaning != IT7259_NOTHING) {
			it7259_report_taps(ts, &report);
			it7259_report_gesture(ts, &report);
		}
	}

	if (!ts->touching)
		return count;

	/* A chip that has restarted, hung or been unplugged never sends the release. */
	if (!ret && query & IT7259_QUERY_TOUCHED &&
	    (query & IT7259_QUERY_STATUS) != IT7259_STATUS_BUSY)
		ts->confirmed = get_jiffies_64();
	else if (!it7259_within(ts->confirmed, IT7259_SILENCE_MS))
		it7259_release(ts);

	return count;
}

static void it7259_schedule_poll(struct it7259 *ts)
{
	if (ts->masked || ts->touching)
		mod_delayed_work(system_freezable_wq, &ts->poll_work,
				 msecs_to_jiffies(ts->masked ? IT7259_POLL_MS : IT7259_CHECK_MS));
}

static void it7259_mask(struct it7259 *ts, bool masked)
{
	if (masked && !ts->masked)
		disable_irq_nosync(ts->client->irq);
	else if (!masked && ts->masked)
		enable_irq(ts->client->irq);

	ts->masked = masked;
	ts->spurious_irqs = 0;
}

static void it7259_poll_work(struct work_struct *work)
{
	struct it7259 *ts = container_of(work, struct it7259, poll_work.work);

	guard(mutex)(&ts->lock);

	if (ts->suspended)
		return;

	/* A pending interrupt finds nothing if this reads its report, but is not spurious. */
	if (it7259_read_reports(ts))
		ts->spurious_irqs = 0;
	if (ts->masked && time_after64(get_jiffies_64(), ts->masked_until))
		it7259_mask(ts, false);
	it7259_schedule_poll(ts);
}

static irqreturn_t it7259_interrupt(int irq, void *data)
{
	struct it7259 *ts = data;
	unsigned int count;

	guard(mutex)(&ts->lock);

	if (ts->suspended) {
		pm_wakeup_hard_event(&ts->client->dev);
		it7259_mask(ts, true);
		return IRQ_HANDLED;
	}

	/* A queue that never empties keeps the line low, just as a short circuit does. */
	count = it7259_read_reports(ts);
	if (count && count < IT7259_BATCH) {
		ts->spurious_irqs = 0;
	} else if (++ts->spurious_irqs == IT7259_MAX_SPURIOUS) {
		if (__ratelimit(&ts->log_limit))
			dev_warn(&ts->client->dev, "the interrupt line stays active; polling\n");
		it7259_mask(ts, true);
		ts->masked_until = get_jiffies_64() + HZ;
	}
	it7259_schedule_poll(ts);

	return IRQ_HANDLED;
}

static void it7259_poll(struct input_dev *input)
{
	struct it7259 *ts = input_get_drvdata(input);

	guard(mutex)(&ts->lock);

	if (!ts->suspended)
		it7259_read_reports(ts);
}

/* Nobody polls while the device is closed, so what is queued by now is stale. */
static int it7259_open_polled(struct input_dev *input)
{
	struct it7259 *ts = input_get_drvdata(input);

	guard(mutex)(&ts->lock);

	it7259_release(ts);
	it7259_discard_reports(ts->client);

	return 0;
}

static int it7259_set_ranges(struct it7259 *ts)
{
	static const u8 resolution[] = { IT7259_COMMAND, 0x01, 0x02 };
	struct device *dev = &ts->client->dev;
	struct fwnode_handle *display;
	int orientation = 0;
	u8 reply[12];
	int ret;

	/* If the chip does not give its resolution, the default is used. */
	ret = it7259_command(ts->client, resolution, sizeof(resolution), reply, sizeof(reply));
	for (unsigned int axis = 0; axis < 2; axis++) {
		u16 max = ret ? 0 : get_unaligned_le16(reply + 2 + 2 * axis);

		input_set_abs_params(ts->input, ABS_MT_POSITION_X + axis, 0,
				     max && max <= IT7259_GREATEST_MAX ? max : IT7259_DEFAULT_MAX,
				     0, 0);
	}
	touchscreen_parse_properties(ts->input, true, &ts->props);
	if (!ts->input->absinfo)
		return -ENOMEM;

	display = fwnode_find_reference(dev_fwnode(dev), "ite,display", 0);
	if (!IS_ERR(display)) {
		orientation = tinyoled_read_orientation(display);
		fwnode_handle_put(display);
	}
	if (orientation < 0)
		return dev_err_probe(dev, orientation, "the display's rotation is not valid\n");

	ts->orientation = orientation;
	if (orientation & TINYOLED_TRANSPOSE)
		swap(ts->input->absinfo[ABS_MT_POSITION_X], ts->input->absinfo[ABS_MT_POSITION_Y]);

	return input_mt_init_slots(ts->input, IT7259_SLOTS, INPUT_MT_DIRECT);
}

/* Disable the interrupt first, since its handler can queue the work again. */
static void it7259_stop(void *data)
{
	struct it7259 *ts = data;

	disable_irq(ts->client->irq);
	cancel_delayed_work_sync(&ts->poll_work);
}

/* Offers the input device of a chip that has answered. */
static int it7259_start(struct it7259 *ts)
{
	struct i2c_client *client = ts->client;
	struct device *dev = &client->dev;
	int ret;

	ts->input = devm_input_allocate_device(dev);
	if (!ts->input)
		return -ENOMEM;

	ts->input->name = "ITE IT7259 touchscreen";
	ts->input->id.bustype = BUS_I2C;
	input_set_capability(ts->input, EV_MSC, MSC_GESTURE);
	input_set_drvdata(ts->input, ts);

	ret = it7259_set_ranges(ts);
	if (ret)
		return ret;

	if (client->irq <= 0) {
		ret = input_setup_polling(ts->input, it7259_poll);
		if (ret)
			return ret;

		input_set_poll_interval(ts->input, IT7259_POLL_MS);
		ts->input->open = it7259_open_polled;

		ret = input_register_device(ts->input);
		ts->started = !ret;

		return ret;
	}

	it7259_discard_reports(client);
	ret = input_register_device(ts->input);
	if (ret)
		return ret;

	ret = devm_request_threaded_irq(dev, client->irq, NULL, it7259_interrupt, IRQF_ONESHOT,
					client->name, ts);
	if (ret)
		return dev_err_probe(dev, ret, "cannot claim the interrupt\n");

	ret = devm_add_action_or_reset(dev, it7259_stop, ts);
	ts->started = !ret;

	return ret;
}

static void it7259_look_work(struct work_struct *work)
{
	struct it7259 *ts = container_of(work, struct it7259, look_work.work);
	struct device *dev = &ts->client->dev;
	int ret;

	ret = it7259_identify(ts->client, 0);
	if (ret == -ENODEV)
		return;

	it7259_note_result(ts, ret);
	if (ret) {
		queue_delayed_work(system_freezable_wq, &ts->look_work,
				   msecs_to_jiffies(ts->pause_ms ?: IT7259_LOOK_MS));
		return;
	}

	ret = it7259_start(ts);
	if (ret)
		dev_err(dev, "cannot offer the touch panel (%pe)\n", ERR_PTR(ret));
	else
		dev_info(dev, "the touch panel answers now\n");
}

static int it7259_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct it7259 *ts;
	int ret;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_probe(dev, -EOPNOTSUPP, "the I2C host cannot send plain messages\n");

	ts = devm_kzalloc(dev, sizeof(*ts), GFP_KERNEL);
	if (!ts)
		return -ENOMEM;

	ts->client = client;
	i2c_set_clientdata(client, ts);
	INIT_DELAYED_WORK(&ts->look_work, it7259_look_work);
	INIT_DELAYED_WORK(&ts->poll_work, it7259_poll_work);
	ratelimit_state_init(&ts->log_limit, 60 * HZ, 2);
	ratelimit_set_flags(&ts->log_limit, RATELIMIT_MSG_ON_RELEASE);
	ret = devm_mutex_init(dev, &ts->lock);
	if (ret)
		return ret;

	ret = devm_regulator_get_enable_optional(dev, "vdd");
	if (ret && ret != -ENODEV)
		return dev_err_probe(dev, ret, "cannot switch on vdd-supply\n");

	ret = it7259_identify(client, IT7259_START_MS);
	if (ret == -ENODEV)
		return ret;
	if (!ret)
		return it7259_start(ts);

	/* The chip may be held in the reset of a display that has not started yet. */
	dev_err(dev,
		"no answer at I2C address 0x%02x: check the touch panel's wiring, or use no_touch; retrying\n",
		client->addr);
	queue_delayed_work(system_freezable_wq, &ts->look_work, msecs_to_jiffies(IT7259_LOOK_MS));

	return 0;
}

/* The work adds managed resources, so it must end before those are released. */
static void it7259_remove(struct i2c_client *client)
{
	struct it7259 *ts = i2c_get_clientdata(client);

	disable_delayed_work_sync(&ts->look_work);
}

/* This uses idle mode. The chip also has a sleep mode, but only a reset is known to end that. */
static int it7259_suspend(struct device *dev)
{
	static const u8 idle[] = { IT7259_COMMAND, 0x04, 0x00, 0x01 };
	struct it7259 *ts = dev_get_drvdata(dev);
	int ret;

	if (!ts->started)
		return 0;

	guard(mutex)(&ts->lock);

	ts->suspended = true;
	it7259_release(ts);

	/* A chip that fails must not prevent the suspend, so errors are ignored. */
	ret = it7259_discard_reports(ts->client);
	if (!ret)
		ret = it7259_command(ts->client, idle, sizeof(idle), NULL, 0);
	if (!ret)
		msleep(IT7259_IDLE_MS);

	/* The interrupt stays enabled only if a touch may wake the system. */
	if (ts->client->irq > 0 && !device_may_wakeup(dev))
		it7259_mask(ts, true);

	return 0;
}

/* The next touch takes the chip out of idle mode, so no command is needed. */
static int it7259_resume(struct device *dev)
{
	struct it7259 *ts = dev_get_drvdata(dev);

	guard(mutex)(&ts->lock);

	ts->suspended = false;
	it7259_mask(ts, false);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(it7259_pm_ops, it7259_suspend, it7259_resume);

static const struct of_device_id it7259_of_match[] = {
	{ .compatible = "ite,it7259" },
	{ }
};
MODULE_DEVICE_TABLE(of, it7259_of_match);

static const struct i2c_device_id it7259_ids[] = {
	{ .name = "it7259" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, it7259_ids);

static struct i2c_driver it7259_driver = {
	.driver = {
		.name = "it7259",
		.of_match_table = it7259_of_match,
		.pm = pm_sleep_ptr(&it7259_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.id_table = it7259_ids,
	.probe = it7259_probe,
	.remove = it7259_remove,
};
module_i2c_driver(it7259_driver);

MODULE_DESCRIPTION("ITE IT7259 touchscreen driver");
MODULE_LICENSE("GPL");
