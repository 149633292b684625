// SPDX-License-Identifier: GPL-2.0-only
/*
 * Opens /dev/dri/card0 and takes the steps on its command line.
 *
 *   buffer=FOURCC,W,H[,N] map a new dumb buffer, from its byte N; the later steps use it
 *   load=FILE             fill it
 *   set=X,Y               set the mode, showing the buffer from that corner
 *   dirty[=X1,Y1,X2,Y2...] report changes, in any number of clips
 *   flip[=N]              flip to it, and wait for the event; N times
 *   off                   disable the CRTC
 *   urgent                from now on, run ahead of the kernel's workers
 *   print=FILE            print it
 *   time                  print how many nanoseconds the last step took
 *   run=COMMAND           run a shell command
 */

#include <sched.h>

#include "kms.h"

#define MAX_CLIPS 16

/* Added to each row, so that a driver which ignores the pitch fails. */
#define PADDING_PIXELS 3

static struct {
	uint32_t id;
	uint32_t pitch;
	size_t row_size;
	char *memory;
} buffer;

static unsigned int next_number(char **list)
{
	if (!*list)
		errx(2, "a number is missing");

	return atoi(strsep(list, ","));
}

static void create_buffer(char *list)
{
	const char *name = strsep(&list, ",");
	uint32_t format = !strcmp(name, "XR24") ? DRM_FORMAT_XRGB8888 :
			  !strcmp(name, "RG16") ? DRM_FORMAT_RGB565 : DRM_FORMAT_R8;
	unsigned int bytes = format == DRM_FORMAT_XRGB8888 ? 4 : format == DRM_FORMAT_R8 ? 1 : 2;
	unsigned int width = next_number(&list);
	unsigned int height = next_number(&list);
	uint32_t handles[4] = {}, pitches[4] = {}, offsets[4] = {};
	uint64_t size, offset;

	offsets[0] = list ? next_number(&list) : 0;
	check(drmModeCreateDumbBuffer(card, width + PADDING_PIXELS, height + offsets[0], 8 * bytes,
				      0, handles, pitches, &size), "CREATE_DUMB");
	check(drmModeMapDumbBuffer(card, handles[0], &offset), "MAP_DUMB");
	check(drmModeAddFB2(card, width, height, format, handles, pitches, offsets, &buffer.id, 0),
	      "ADDFB2");

	buffer.pitch = pitches[0];
	buffer.row_size = width * bytes;
	buffer.memory = map(card, size, offset) + offsets[0];
}

static void set_mode(char *list)
{
	unsigned int x = next_number(&list);
	unsigned int y = next_number(&list);

	check(drmModeSetCrtc(card, crtc, buffer.id, x, y, &connector->connector_id, 1,
			     connector->modes), "SETCRTC");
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

static void flip(unsigned int count)
{
	struct drm_event_vblank event;

	while (count--) {
		check(drmModePageFlip(card, crtc, buffer.id, DRM_MODE_PAGE_FLIP_EVENT, NULL),
		      "PAGE_FLIP");
		check(read(card, &event, sizeof(event)), "read");
		if (event.base.type != DRM_EVENT_FLIP_COMPLETE)
			errx(1, "event of type %u", event.base.type);
	}
}

static void print(const char *path)
{
	int fd = check(open(path, O_RDONLY | O_CLOEXEC), path);
	char text[64];

	fwrite(text, 1, check(read(fd, text, sizeof(text)), path), stdout);
	close(fd);
}

static void take_step(char *value)
{
	static long long took_ns;
	long long started_ns = now_ns();
	const char *step = strsep(&value, "=");

	if (value && !strcmp(step, "buffer"))
		create_buffer(value);
	else if (value && !strcmp(step, "load"))
		load(buffer.memory, buffer.pitch, buffer.row_size, value);
	else if (!strcmp(step, "set"))
		set_mode(value);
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
