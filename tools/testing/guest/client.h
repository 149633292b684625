/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the guest's test clients share. Any error ends the program.
 */
#ifndef CLIENT_H
#define CLIENT_H

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

static inline int check(int result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);

	return result;
}

static inline char *map(int fd, size_t size, off_t offset)
{
	char *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);

	if (memory == MAP_FAILED)
		err(1, "mmap");

	return memory;
}

/* Copies a file of rows without padding, with the program's own stores. */
static inline void load(char *memory, size_t pitch, size_t row_size, const char *path)
{
	FILE *file = fopen(path, "rb");
	char *row = malloc(row_size);

	if (!file || !row)
		err(1, "%s", path);

	for (; fread(row, row_size, 1, file); memory += pitch)
		memcpy(memory, row, row_size);

	free(row);
	fclose(file);
}

static inline long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

static inline void run(const char *command)
{
	fflush(stdout);
	if (system(command))
		errx(1, "'%s' failed", command);
}

#endif
