// SPDX-License-Identifier: GPL-2.0-only
/*
 * Asks the kernel for the facts of the status page.
 */

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <math.h>
#include <net/if.h>
#include <sys/statvfs.h>

#include "status.h"

/* Returns the number after @label at the start of a line, or NAN. */
static double read_number(const char *path, const char *label)
{
	FILE *file = fopen(path, "re");
	double number = NAN;
	char line[128];

	if (!file)
		return number;

	while (isnan(number) && fgets(line, sizeof(line), file)) {
		if (!strncmp(line, label, strlen(label)))
			number = strtod(line + strlen(label), NULL);
	}
	fclose(file);

	return number;
}

static int rounded(double number)
{
	return isfinite(number) ? lround(number) : NOT_KNOWN;
}

/* Returns the address if another computer can use it, or NULL. */
static const void *usable_address(const struct ifaddrs *interface, int family)
{
	const struct sockaddr_in6 *ipv6 = (const void *)interface->ifa_addr;
	const struct sockaddr_in *ipv4 = (const void *)interface->ifa_addr;

	if (!ipv4 || ipv4->sin_family != family || interface->ifa_flags & IFF_LOOPBACK ||
	    !(interface->ifa_flags & IFF_RUNNING))
		return NULL;
	if (family == AF_INET)
		return &ipv4->sin_addr;

	return IN6_IS_ADDR_LINKLOCAL(&ipv6->sin6_addr) ? NULL : &ipv6->sin6_addr;
}

static void add_addresses(struct facts *facts, const struct ifaddrs *list, int family)
{
	for (; list && facts->address_count < MAX_ADDRESSES; list = list->ifa_next) {
		const void *address = usable_address(list, family);

		if (address)
			inet_ntop(family, address, facts->addresses[facts->address_count++],
				  INET6_ADDRSTRLEN);
	}
}

/* As df counts it: what is reserved for root is neither used nor free, and it rounds up. */
static double disk_percent(void)
{
	struct statvfs disk;
	double used;

	if (statvfs("/", &disk))
		return NAN;

	used = disk.f_blocks - disk.f_bfree;

	return ceil(100 * used / (used + disk.f_bavail));
}

void read_facts(struct facts *facts)
{
	double available = read_number("/proc/meminfo", "MemAvailable:");
	double total = read_number("/proc/meminfo", "MemTotal:");
	struct ifaddrs *interfaces;

	*facts = (struct facts){
		.load = rounded(100 * read_number("/proc/loadavg", "")),
		.celsius = rounded(read_number("/sys/class/thermal/thermal_zone0/temp", "") / 1000),
		.memory = rounded(100 - 100 * available / total),
		.disk = rounded(disk_percent()),
	};
	gethostname(facts->name, sizeof(facts->name));

	if (getifaddrs(&interfaces))
		return;

	add_addresses(facts, interfaces, AF_INET);
	if (!facts->address_count)
		add_addresses(facts, interfaces, AF_INET6);
	freeifaddrs(interfaces);
}
