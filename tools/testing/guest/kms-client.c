// SPDX-License-Identifier: GPL-2.0-only
/*
 * Opens /dev/dri/card0 and takes the steps on its command line.
 *
 *   buffer=FOURCC,W,H[,N] map a new dumb buffer, from its byte N; the later steps use it
 *   import=FOURCC,W,H     the same with a dma-buf that udmabuf has made
 *   load=FILE             fill it
 *   set=X,Y               set the mode, showing the buffer from that corner
 *   plane=X,Y,W,H[,SX,SY] show that much of the buffer there, from its corner SX,SY
 *   dirty[=X1,Y1,X2,Y2...] report changes, in any number of clips
 *   flip[=N]              flip to it, and wait for the event; N times
 *   gamma=FILE            set the ramp with the legacy call, from an array of drm_color_lut
 *   lut[=FILE]            set GAMMA_LUT to such an array, or remove it
 *   blend=N               set the plane's blend mode
 *   vblank=COUNT[,N]      wait for COUNT vblanks; N times
 *   queue=COUNT           ask for an event after COUNT vblanks
 *   event                 wait for that event
 *   trace                 from now on, print a line for each vblank and flip; see trace()
 *   off                   disable the CRTC
 *   urgent                from now on, run ahead of the kernel's workers
 *   print=FILE            print it
 *   time                  print how many nanoseconds the last step took
 *   run=COMMAND           run a shell command
 */

#define _GNU_SOURCE
#include <linux/udmabuf.h>
#include <sched.h>
#include <stdbool.h>

#include "kms.h"

#define MAX_CLIPS 16
#define RAMP_SIZE 256

/* Added to each row, so that a driver which ignores the pitch fails. */
#define PADDING_PIXELS 3

static struct {
	uint32_t id;
	uint32_t pitch;
	size_t row_size;
	char *memory;
} buffer;

static bool tracing;

static unsigned int next_number(char **list)
{
	if (!*list)
		errx(2, "a number is missing");

	return atoi(strsep(list, ","));
}

static unsigned int bits_per_pixel(uint32_t format)
{
	switch (format) {
	case DRM_FORMAT_R1:
		return 1;
	case DRM_FORMAT_R8:
		return 8;
	case DRM_FORMAT_RGB565:
		return 16;
	default:
		return 32;
	}
}

static char *create_dumb(unsigned int pitch, unsigned int rows, uint32_t *handle)
{
	uint64_t size, offset;
	uint32_t ignored;

	check(drmModeCreateDumbBuffer(card, pitch, rows, 8, 0, handle, &ignored, &size),
	      "CREATE_DUMB");
	check(drmModeMapDumbBuffer(card, *handle, &offset), "MAP_DUMB");

	return map(card, size, offset);
}

/* Only the card's handle keeps the dma-buf alive afterwards. */
static char *import_udmabuf(unsigned int pitch, unsigned int rows, uint32_t *handle)
{
	int device = check(open("/dev/udmabuf", O_RDWR | O_CLOEXEC), "/dev/udmabuf");
	struct udmabuf_create create = {
		.memfd = check(memfd_create("picture", MFD_ALLOW_SEALING), "memfd_create"),
		.size = (pitch * rows / getpagesize() + 1) * getpagesize(),
	};
	int fd;

	check(ftruncate(create.memfd, create.size), "ftruncate");
	check(fcntl(create.memfd, F_ADD_SEALS, F_SEAL_SHRINK), "F_ADD_SEALS");
	fd = check(ioctl(device, UDMABUF_CREATE, &create), "UDMABUF_CREATE");
	check(drmPrimeFDToHandle(card, fd, handle), "PRIME_FD_TO_HANDLE");
	close(fd);
	close(device);

	return map(create.memfd, create.size, 0);
}

static void create_buffer(char *list, char *(*allocate)(unsigned int, unsigned int, uint32_t *))
{
	const char *name = strsep(&list, ",");
	unsigned int width = next_number(&list);
	unsigned int height = next_number(&list);
	uint32_t handles[4] = {}, pitches[4] = {}, offsets[4] = {};
	uint32_t format = fourcc_code(' ', ' ', ' ', ' ');

	memcpy(&format, name, strnlen(name, sizeof(format)));
	buffer.row_size = (width * bits_per_pixel(format) + 7) / 8;
	buffer.pitch = buffer.row_size + PADDING_PIXELS * ((bits_per_pixel(format) + 7) / 8);
	pitches[0] = buffer.pitch;
	offsets[0] = list ? next_number(&list) : 0;
	buffer.memory = allocate(buffer.pitch, height + offsets[0], handles) + offsets[0];
	check(drmModeAddFB2(card, width, height, format, handles, pitches, offsets, &buffer.id, 0),
	      "ADDFB2");
}

static void set_mode(char *list)
{
	unsigned int x = next_number(&list);
	unsigned int y = next_number(&list);

	check(drmModeSetCrtc(card, crtc, buffer.id, x, y, &connector->connector_id, 1,
			     connector->modes), "SETCRTC");
}

static void set_plane(char *list)
{
	int x = next_number(&list);
	int y = next_number(&list);
	unsigned int width = next_number(&list);
	unsigned int height = next_number(&list);
	unsigned int from_x = list ? next_number(&list) : 0;
	unsigned int from_y = list ? next_number(&list) : 0;

	check(drmModeSetPlane(card, find_plane(), crtc, buffer.id, 0, x, y, width, height,
			      from_x << 16, from_y << 16, width << 16, height << 16), "SETPLANE");
}

static size_t read_file(const char *path, void *bytes, size_t most)
{
	int fd = check(open(path, O_RDONLY | O_CLOEXEC), path);
	size_t size = check(read(fd, bytes, most), path);

	close(fd);

	return size;
}

static void set_gamma(const char *path)
{
	uint16_t red[RAMP_SIZE], green[RAMP_SIZE], blue[RAMP_SIZE];
	struct drm_color_lut ramp[RAMP_SIZE];
	size_t count = read_file(path, ramp, sizeof(ramp)) / sizeof(*ramp);

	for (size_t i = 0; i < count; i++) {
		red[i] = ramp[i].red;
		green[i] = ramp[i].green;
		blue[i] = ramp[i].blue;
	}
	check(drmModeCrtcSetGamma(card, crtc, count, red, green, blue), "SETGAMMA");
}

static void set_lut(const char *path)
{
	struct drm_color_lut ramp[RAMP_SIZE];
	uint32_t blob = 0;

	if (path)
		check(drmModeCreatePropertyBlob(card, ramp, read_file(path, ramp, sizeof(ramp)),
						&blob), "CREATEPROPBLOB");
	set_property(crtc, DRM_MODE_OBJECT_CRTC, "GAMMA_LUT", blob);
}

static void dirty(char *list)
{
	drmModeClip clips[MAX_CLIPS];
	unsigned int count;

	for (count = 0; list && count < MAX_CLIPS; count++) {
		clips[count].x1 = next_number(&list);
		clips[count].y1 = next_number(&list);
		clips[count].x2 = next_number(&list);
		clips[count].y2 = next_number(&list);
	}

	check(drmModeDirtyFB(card, buffer.id, count ? clips : NULL, count), "DIRTYFB");
}

/* The three times are in microseconds: of the request, of the timestamp, and of the answer. */
static void trace(long long requested_ns, unsigned int sequence, long long sec, long long usec)
{
	if (!tracing)
		return;

	printf("%u %lld %lld %lld\n", sequence, requested_ns / 1000, sec * 1000000 + usec,
	       now_ns() / 1000);
	fflush(stdout);
}

static void read_event(unsigned int type, long long requested_ns)
{
	struct drm_event_vblank event;

	check(read(card, &event, sizeof(event)), "read");
	if (event.base.type != type || event.crtc_id != crtc)
		errx(1, "event of type %u for CRTC %u", event.base.type, event.crtc_id);
	trace(requested_ns, event.sequence, event.tv_sec, event.tv_usec);
}

static void flip(unsigned int count)
{
	while (count--) {
		long long requested_ns = now_ns();

		check(drmModePageFlip(card, crtc, buffer.id, DRM_MODE_PAGE_FLIP_EVENT, NULL),
		      "PAGE_FLIP");
		read_event(DRM_EVENT_FLIP_COMPLETE, requested_ns);
	}
}

static void wait_vblank(char *list, unsigned int flags)
{
	unsigned int count = next_number(&list);

	for (unsigned int times = list ? next_number(&list) : 1; times; times--) {
		drmVBlank wait = { .request = { DRM_VBLANK_RELATIVE | flags, count } };
		long long requested_ns = now_ns();

		check(drmWaitVBlank(card, &wait), "WAIT_VBLANK");
		if (!(flags & DRM_VBLANK_EVENT))
			trace(requested_ns, wait.reply.sequence, wait.reply.tval_sec,
			      wait.reply.tval_usec);
	}
}

static void print(const char *path)
{
	char text[64];

	fwrite(text, 1, read_file(path, text, sizeof(text)), stdout);
}

static void take_step(char *value)
{
	static long long took_ns;
	long long started_ns = now_ns();
	const char *step = strsep(&value, "=");

	if (value && !strcmp(step, "buffer"))
		create_buffer(value, create_dumb);
	else if (value && !strcmp(step, "import"))
		create_buffer(value, import_udmabuf);
	else if (value && !strcmp(step, "load"))
		load(buffer.memory, buffer.pitch, buffer.row_size, value);
	else if (!strcmp(step, "set"))
		set_mode(value);
	else if (!strcmp(step, "plane"))
		set_plane(value);
	else if (value && !strcmp(step, "gamma"))
		set_gamma(value);
	else if (!strcmp(step, "lut"))
		set_lut(value);
	else if (!strcmp(step, "blend"))
		set_property(find_plane(), DRM_MODE_OBJECT_PLANE, "pixel blend mode",
			     next_number(&value));
	else if (!strcmp(step, "vblank"))
		wait_vblank(value, 0);
	else if (!strcmp(step, "queue"))
		wait_vblank(value, DRM_VBLANK_EVENT);
	else if (!strcmp(step, "event"))
		read_event(DRM_EVENT_VBLANK, started_ns);
	else if (!strcmp(step, "trace"))
		tracing = true;
	else if (!strcmp(step, "dirty"))
		dirty(value);
	else if (!strcmp(step, "flip"))
		flip(value ? next_number(&value) : 1);
	else if (value && !strcmp(step, "print"))
		print(value);
	else if (!strcmp(step, "time"))
		printf("%lld\n", took_ns);
	else if (!strcmp(step, "off"))
		check(drmModeSetCrtc(card, crtc, 0, 0, 0, NULL, 0, NULL), "SETCRTC");
	else if (!strcmp(step, "urgent"))
		check(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }), step);
	else if (value && !strcmp(step, "run"))
		run(value);
	else
		errx(2, "unknown step '%s'", step);

	took_ns = now_ns() - started_ns;
}

int main(int argc, char **argv)
{
	open_card();
	for (int i = 1; i < argc; i++)
		take_step(argv[i]);

	return 0;
}
