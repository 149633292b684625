/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the status page tells.
 */
#ifndef STATUS_H
#define STATUS_H

#include <limits.h>
#include <netinet/in.h>

#include "canvas.h"

#define MAX_ADDRESSES	8
#define NOT_KNOWN	INT_MIN

/**
 * struct facts - the state of the computer; each number may be %NOT_KNOWN
 * @name: the host name
 * @addresses: the IPv4 addresses, or those of IPv6 if there is none
 * @address_count: the number of @addresses
 * @load: the load average of one minute, in hundredths
 * @celsius: the temperature of the processor
 * @memory: how much memory is in use, in percent
 * @disk: how full the root file system is, in percent
 */
struct facts {
	char name[HOST_NAME_MAX + 1];
	char addresses[MAX_ADDRESSES][INET6_ADDRSTRLEN];
	int address_count;
	int load;
	int celsius;
	int memory;
	int disk;
};

/* These run for months, so they free all that they allocate. */
void read_facts(struct facts *facts);
void draw_status(const struct canvas *canvas, const struct facts *facts, unsigned int turn,
		 unsigned int minute);

#endif
