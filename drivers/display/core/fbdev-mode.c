// SPDX-License-Identifier: GPL-2.0-only
/*
 * The depth, the colour map and the pages of /dev/fbN.
 */

#include <linux/cleanup.h>
#include <linux/sched/task_stack.h>
#include <linux/string.h>

#include "fbdev.h"

#define CONSOLE_COLOURS 16

struct depth {
	u32 bpp;
	u32 visual;
	struct fb_bitfield red;
	struct fb_bitfield green;
	struct fb_bitfield blue;
};

static const struct depth depths[] = {
	{ 1, FB_VISUAL_MONO10, { 0, 1 }, { 0, 1 }, { 0, 1 } },
	{ 8, FB_VISUAL_PSEUDOCOLOR, { 0, 8 }, { 0, 8 }, { 0, 8 } },
	{ 16, FB_VISUAL_TRUECOLOR, { 11, 5 }, { 5, 6 }, { 0, 5 } },
	{ 32, FB_VISUAL_TRUECOLOR, { 16, 8 }, { 8, 8 }, { 0, 8 } },
};

/* fbdev's rule is to round a value up, and to refuse it only if that is impossible. */
static const struct depth *find_depth(u32 bpp)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(depths); i++) {
		if (depths[i].bpp >= bpp)
			return &depths[i];
	}

	return NULL;
}

static void set_depth(struct fb_var_screeninfo *var, const struct depth *depth)
{
	var->bits_per_pixel = depth->bpp;
	var->red = depth->red;
	var->green = depth->green;
	var->blue = depth->blue;
	var->transp = (struct fb_bitfield){};
	var->grayscale = var->grayscale && depth->bpp <= 8;
}

static bool same_colour_fields(const struct fb_var_screeninfo *a, const struct fb_var_screeninfo *b)
{
	return !memcmp(&a->red, &b->red, sizeof(a->red)) &&
	       !memcmp(&a->green, &b->green, sizeof(a->green)) &&
	       !memcmp(&a->blue, &b->blue, sizeof(a->blue)) &&
	       !memcmp(&a->transp, &b->transp, sizeof(a->transp));
}

static int check_depth(struct fb_var_screeninfo *var, const struct fb_var_screeninfo *now)
{
	const struct depth *depth = find_depth(var->bits_per_pixel ?: now->bits_per_pixel);
	static const struct fb_var_screeninfo unset;

	if (!depth || var->nonstd || var->grayscale > 1)
		return -EINVAL;

	/* With a new depth, programs pass on the old one's fields. Otherwise they mean them. */
	if (var->bits_per_pixel == now->bits_per_pixel) {
		if (!same_colour_fields(var, now) && !same_colour_fields(var, &unset))
			return -EINVAL;
		if (var->grayscale && depth->bpp > 8)
			return -EINVAL;
	}

	set_depth(var, depth);

	return 0;
}

int tinyoled_fbdev_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct tinyoled_fbdev *fbdev = to_tinyoled_fbdev(info->par);
	struct tinyoled_fbdev_screen *screen = &fbdev->screen;

	if (var->xres > screen->width || var->xres_virtual > screen->width ||
	    var->yres > screen->height || var->yres_virtual > fbdev->most_rows)
		return -EINVAL;

	var->xres_virtual = screen->width;
	var->yres_virtual = max(var->yres_virtual, fbdev->least_rows);
	if (var->xoffset || var->yoffset > var->yres_virtual - screen->height)
		return -EINVAL;

	/* The glass has one size and no timings. */
	var->width = info->var.width;
	var->height = info->var.height;
	var->pixclock = 0;
	var->left_margin = 0;
	var->right_margin = 0;
	var->upper_margin = 0;
	var->lower_margin = 0;
	var->hsync_len = 0;
	var->vsync_len = 0;
	var->sync = 0;
	var->vmode = 0;
	var->rotate = 0;
	var->colorspace = 0;
	var->accel_flags = 0;
	memset(var->reserved, 0, sizeof(var->reserved));

	return check_depth(var, &info->var);
}

/* Makes the palette a copy of @colours, or a ramp of grays if that is NULL. */
static void load_palette(struct tinyoled_fbdev *fbdev, const u32 *colours)
{
	struct fb_cmap *cmap = &fbdev->helper.info->cmap;

	for (u32 i = 0; i < TINYOLED_FBDEV_COLOURS; i++) {
		u32 colour = colours ? colours[i] : i * 0x010101;

		fbdev->screen.palette[i] = colour;
		cmap->red[i] = (colour >> 16 & 0xff) * 0x101;
		cmap->green[i] = (colour >> 8 & 0xff) * 0x101;
		cmap->blue[i] = (colour & 0xff) * 0x101;
	}
}

/* Makes the screen and the fixed information follow the variable information. */
static void follow_var(struct tinyoled_fbdev *fbdev)
{
	struct tinyoled_fbdev_screen *screen = &fbdev->screen;
	struct fb_info *info = fbdev->helper.info;

	screen->bpp = info->var.bits_per_pixel;
	screen->pitch = DIV_ROUND_UP(screen->width * screen->bpp, 8);
	screen->top = info->var.yoffset;

	info->fix.visual = find_depth(screen->bpp)->visual;
	info->fix.line_length = screen->pitch;
	info->screen_size = screen->pitch * info->var.yres_virtual;

	/* A program may still use the length that it read earlier, and would get SIGBUS. */
	if (!fbdev->users || info->screen_size > info->fix.smem_len)
		info->fix.smem_len = info->screen_size;
}

void tinyoled_fbdev_mode_init(struct tinyoled_fbdev *fbdev, u32 bpp)
{
	set_depth(&fbdev->helper.info->var, find_depth(bpp));
	fbdev->helper.info->var.yres_virtual = fbdev->least_rows;
	follow_var(fbdev);
	if (bpp == 8)
		load_palette(fbdev, NULL);
}

/* Follows the variable information, and converts the picture so that it stays on the glass. */
static void change_format(struct tinyoled_fbdev *fbdev, const u32 *palette)
{
	struct tinyoled_fbdev_screen *screen = &fbdev->screen;

	tinyoled_fbdev_to_buffer(screen, 0, screen->height);
	follow_var(fbdev);
	if (screen->bpp == 8)
		load_palette(fbdev, palette);
	tinyoled_fbdev_from_buffer(screen);
	tinyoled_fbdev_damage_all(fbdev);
}

int tinyoled_fbdev_set_par(struct fb_info *info)
{
	struct tinyoled_fbdev *fbdev = to_tinyoled_fbdev(info->par);
	struct tinyoled_fbdev_screen *screen = &fbdev->screen;

	if (oops_in_progress)
		return -EBUSY;

	mutex_lock(&screen->lock);
	if (screen->bpp != info->var.bits_per_pixel)
		change_format(fbdev, NULL);
	else
		follow_var(fbdev);
	mutex_unlock(&screen->lock);

	/* A program has returned its terminal to text mode, and the console redraws next. */
	if (info->var.activate & FB_ACTIVATE_KD_TEXT)
		tinyoled_console_let_back(fbdev);

	tinyoled_fbdev_update_buffer(fbdev);

	return drm_fb_helper_set_par(info);
}

int tinyoled_fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct tinyoled_fbdev *fbdev = to_tinyoled_fbdev(info->par);
	struct tinyoled_fbdev_screen *screen = &fbdev->screen;
	bool moved;

	if (oops_in_progress)
		return -EBUSY;
	if (var->xoffset || var->yoffset > info->var.yres_virtual - screen->height)
		return -EINVAL;

	/* There is nowhere to pan to, but this call also shows the picture at once. */
	if (info->var.yres_virtual == screen->height) {
		tinyoled_fbdev_update_buffer(fbdev);
		return drm_fb_helper_pan_display(var, info);
	}

	/* The lock waits for a copy of the old page, which the program will draw into next. */
	mutex_lock(&screen->lock);
	moved = screen->top != var->yoffset;
	screen->top = var->yoffset;
	mutex_unlock(&screen->lock);

	if (moved) {
		tinyoled_fbdev_damage_all(fbdev);
		tinyoled_display_pace(&to_tinyoled(fbdev->helper.dev)->display, &fbdev->panned);
	}

	return 0;
}

static u32 cmap_colour(const struct fb_cmap *cmap, u32 i)
{
	return (cmap->red[i] >> 8) << 16 | (cmap->green[i] >> 8) << 8 | cmap->blue[i] >> 8;
}

/*
 * The console loads its 16 colours after every change of mode, and they would
 * spoil the darkest grays of a program. So the console draws with the grays of
 * its colours instead. The error keeps them out of the map that programs read.
 */
static int set_console_grays(const struct fb_cmap *cmap, struct fb_info *info)
{
	u32 *grays = info->pseudo_palette;

	for (u32 i = 0; i < cmap->len && cmap->start + i < CONSOLE_COLOURS; i++)
		grays[cmap->start + i] = tinyoled_fbdev_luma(cmap_colour(cmap, i));

	return -EBUSY;
}

int tinyoled_fbdev_setcmap(struct fb_cmap *cmap, struct fb_info *info)
{
	struct tinyoled_fbdev *fbdev = to_tinyoled_fbdev(info->par);

	if (info->fix.visual == FB_VISUAL_TRUECOLOR)
		return drm_fb_helper_setcmap(cmap, info);
	if (info->fix.visual != FB_VISUAL_PSEUDOCOLOR || cmap->start > TINYOLED_FBDEV_COLOURS ||
	    cmap->len > TINYOLED_FBDEV_COLOURS - cmap->start)
		return -EINVAL;

	/* The palette is equal to this map already. */
	if (cmap == &info->cmap)
		return 0;

	/* A program's map arrives as a copy on the stack, and the console's is static. */
	if (!object_is_on_stack(cmap))
		return set_console_grays(cmap, info);

	guard(mutex)(&fbdev->screen.lock);

	for (u32 i = 0; i < cmap->len; i++)
		fbdev->screen.palette[cmap->start + i] = cmap_colour(cmap, i);
	tinyoled_fbdev_damage_all(fbdev);

	return 0;
}

void tinyoled_fbdev_save_mode(struct tinyoled_fbdev *fbdev)
{
	guard(mutex)(&fbdev->screen.lock);

	fbdev->found_var = fbdev->helper.info->var;
	memcpy(fbdev->found_palette, fbdev->screen.palette, sizeof(fbdev->found_palette));
}

/* Tells whether the memory no longer means what it did at tinyoled_fbdev_save_mode(). */
bool tinyoled_fbdev_mode_changed(struct tinyoled_fbdev *fbdev)
{
	const struct fb_var_screeninfo *found = &fbdev->found_var;
	struct tinyoled_fbdev_screen *screen = &fbdev->screen;

	guard(mutex)(&screen->lock);

	if (screen->bpp != found->bits_per_pixel || screen->top != found->yoffset ||
	    fbdev->helper.info->var.yres_virtual != found->yres_virtual)
		return true;

	return screen->bpp == 8 &&
	       memcmp(screen->palette, fbdev->found_palette, sizeof(screen->palette));
}

/* The caller holds the console lock and the lock of the fb_info. */
void tinyoled_fbdev_restore_mode(struct tinyoled_fbdev *fbdev)
{
	mutex_lock(&fbdev->screen.lock);
	fbdev->helper.info->var = fbdev->found_var;
	change_format(fbdev, fbdev->found_palette);
	mutex_unlock(&fbdev->screen.lock);

	/* Each terminal remembers a mode, and would bring the program's back. */
	tinyoled_console_redraw(fbdev, true);
}
