// SPDX-License-Identifier: GPL-2.0-only
/*
 * "detect" looks for boards on an I2C bus, and tells their chips apart by the status byte.
 */

#include "adapter.h"
#include "setup.h"

#define MOST_READS	4
#define BUSY		0x80
#define ALL_HIGH	0xff

/**
 * struct verdict - what a status byte suggests
 * @module: the module to try, or NULL
 * @probable: the evidence is good; otherwise @module is a guess
 * @text: the same for the user
 */
struct verdict {
	const char *module;
	bool probable;
	const char *text;
};

static const struct verdict unknown = {
	.text = "That does not tell what it is. It may be a gray display, or no display at all.\n"
		"  If it is a display, find its overlay by its name in the README.",
};

/**
 * struct search - the state of a search
 * @adapter: the bus
 * @prose: where the explanations go
 * @answers: at how many addresses there is something
 * @boards: how many of those are displays that we can name
 * @error: why the last silent address was silent
 */
struct search {
	struct adapter adapter;
	FILE *prose;
	int answers;
	int boards;
	int error;
};

/* The first read after power-up can differ from the later ones. */
static int read_steady_status(const struct adapter *adapter, int address)
{
	int last = -EIO;

	for (int i = 0; i < MOST_READS; i++) {
		int status = adapter_read_status(adapter, address);

		if (status >= 0 && last >= 0 && !((status ^ last) & (BUSY | 0x0f)))
			return status;
		last = status;
	}

	return -EIO;
}

static struct verdict verdict_for(const struct module *module, int digit)
{
	struct verdict verdict = { module->name, module->probable_digits >> digit & 1 };
	const char *chips = format("an %s", module->controllers[0]);

	for (const char *const *chip = module->controllers + 1; *chip; chip++)
		chips = format("%s or an %s", chips, *chip);

	if (verdict.probable)
		verdict.text = format("It is probably %s.", chips);
	else
		verdict.text = format("It may be %s, but that is a guess.", chips);

	if (!verdict.probable && module->if_dark)
		verdict.text = format("%s\n  If the glass stays dark, try %s.", verdict.text,
				      module->if_dark);

	return verdict;
}

/* The datasheets reserve the last digit. The catalogue has the values that owners have reported. */
static struct verdict judge(int status)
{
	int digit = status & 0x0f;

	/* A display is not busy for long. The QMC6310N compass has this address, and gives 0x80. */
	if (status < 0 || status & BUSY)
		return unknown;

	for (size_t i = 0; i < module_count; i++) {
		if ((modules[i].probable_digits | modules[i].guess_digits) >> digit & 1)
			return verdict_for(&modules[i], digit);
	}

	return unknown;
}

/* Returns false if no parameter puts the overlay on this bus. */
static bool place(struct setup *setup, const struct adapter *adapter, int address)
{
	const char *label = format("i2c%d", adapter->number);

	setup_set(setup, "address", format("0x%02x", address));
	if (adapter_has_label(adapter, "i2c_arm"))
		return true;

	setup_switch(setup, label, true);

	return labelled_node("i2c_arm") && adapter_has_label(adapter, label) &&
	       setup_offers(setup, label);
}

static void print_overlay(struct search *search, const struct setup *setup, bool probable)
{
	if (options.overlay)
		printf("%s %s\n", setup_words(setup), probable ? "probable" : "guess");
	search->boards++;
}

static void suggest(struct search *search, int address, const struct verdict *verdict)
{
	struct setup setup = plain_setup(verdict->module, "i2c");
	bool has_overlay = place(&setup, &search->adapter, address);

	fprintf(search->prose, "  To try it now:  sudo tinyoledctl attach %s --bus %d%s\n",
		verdict->module, search->adapter.number,
		address == FIRST_ADDRESS ? "" : format(" --address 0x%02x", address));
	if (has_overlay)
		fprintf(search->prose, "  To keep it:     sudo make install OVERLAY=%s\n",
			setup_words(&setup));
	else if (options.overlay)
		fputs("  No overlay of ours fits this bus.\n", search->prose);

	if (has_overlay && !strcmp(verdict->module, "ssd1306"))
		fputs("  If the glass is a 0.91-inch strip, add ,height=32 to the overlay.\n",
		      search->prose);
	if (has_overlay && setup.overlay->glasses[1].width)
		fputs("  Documentation/displays.md has the parameters for glass of other sizes.\n",
		      search->prose);
	fputs("  Then sudo tinyoledctl checkup shows whether that was right.\n", search->prose);

	if (has_overlay || !options.overlay)
		print_overlay(search, &setup, verdict->probable);
}

static void probe(struct search *search, int address)
{
	struct verdict verdict = unknown;
	const char *finding = "reads 0xff";

	/*
	 * A PCF8574A port expander can have this address, and would pull all its pins
	 * low for the control byte. At rest it reads as 0xff, which no known display does.
	 */
	if (adapter_read(&search->adapter, address) != ALL_HIGH) {
		int ret = adapter_ping(&search->adapter, address);

		if (ret) {
			search->error = ret;
			return;
		}

		ret = read_steady_status(&search->adapter, address);
		verdict = judge(ret);
		finding = ret < 0 ? "gives no steady status" : format("has the status 0x%02x", ret);
	}

	search->answers++;
	fprintf(search->prose, "Bus %d, address 0x%02x: a chip answers, and %s.\n  %s\n",
		search->adapter.number, address, finding, verdict.text);
	if (verdict.module)
		suggest(search, address, &verdict);
}

/* The chip is not asked, so its line keeps all the parameters that it has now. */
static void describe_display(struct search *search, int address, const struct display *display)
{
	struct setup setup = setup_in_force(display);
	bool has_overlay = place(&setup, &search->adapter, address);

	fprintf(search->prose, "Bus %d, address 0x%02x: tinyoled drives this address as %s",
		search->adapter.number, address, setup.module->name);
	if (is_lost(display)) {
		fputs(", but nothing answers.\n", search->prose);
		return;
	}

	fputs(".\n  It was left alone. If its picture is wrong: sudo tinyoledctl checkup\n",
	      search->prose);
	search->answers++;
	if (has_overlay || !options.overlay)
		print_overlay(search, &setup, false);
}

static void look_at(struct search *search, int address)
{
	const char *client = client_path(&search->adapter, address), *driver;
	struct display *displays;

	if (!client)
		return probe(search, address);

	for (size_t i = find_displays(&displays); i--;) {
		if (same_file(displays[i].path, client))
			return describe_display(search, address, &displays[i]);
	}

	driver = link_name(format("%s/driver", client));
	if (!driver && module_of_client(client))
		return probe(search, address);

	search->answers++;
	fprintf(search->prose, "Bus %d, address 0x%02x: it belongs to the device '%s'%s.\n",
		search->adapter.number, address, read_text(format("%s/name", client)) ?: "",
		driver ? format(" with the driver %s", driver) : "");
	fputs("  It was left alone. If that is your display, remove its overlay, and reboot.\n",
	      search->prose);
}

int run_detect(char **words)
{
	struct search search = { choose_adapter(), options.overlay ? stderr : stdout };
	const char *others = other_adapters(search.adapter.number);

	for (int address = FIRST_ADDRESS; address <= LAST_ADDRESS; address++)
		look_at(&search, address);

	if (!search.answers) {
		fprintf(search.prose, "Nothing answers at 0x3c or 0x3d on bus %d.\n%s\n",
			search.adapter.number, wiring_advice(&search.adapter, search.error));
		fputs("A board on SPI or a UART cannot be found. Find its overlay in the README.\n",
		      search.prose);
		if (*others)
			fprintf(search.prose, "If it is on another bus, name that:%s\n", others);
	}

	return search.boards ? DONE : NO_DISPLAY;
}
