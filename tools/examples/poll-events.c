// SPDX-License-Identifier: MIT
/* The event loop of a panel application. Build it with "cc poll-events.c". */
#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>
#include <linux/smartlcd.h>

static void handle(const struct smartlcd_event *event)
{
	const char *edge = event->flags & SMARTLCD_FLAG_DOWN ? "down" : "up";

	switch (event->type) {
	case SMARTLCD_EVENT_TOUCH:
		printf("touch %s at %u,%u\n", edge, event->touch.x, event->touch.y);
		break;
	case SMARTLCD_EVENT_KEY:
		printf("key %u %s on page %u\n", event->key.key, edge, event->key.page);
		break;
	case SMARTLCD_EVENT_SWITCH:
		printf("switch %u %s\n", event->sw.number, edge);
		break;
	case SMARTLCD_EVENT_VP:
		printf("variable 0x%06x changed\n", event->vp.address);
		break;
	}
}

int main(int argc, char **argv)
{
	const char *path = argc > 1 ? argv[1] : "/dev/smartlcd0";
	struct pollfd panel = { .fd = open(path, O_RDONLY), .events = POLLIN };
	struct smartlcd_event event;

	if (panel.fd < 0)
		err(1, "%s", path);
	setlinebuf(stdout);
	printf("listening to %s\n", path);

	/* Your sockets and timers go in the same poll(). */
	while (poll(&panel, 1, -1) > 0) {
		if (panel.revents & POLLHUP)
			errx(1, "%s was detached", path);
		if (read(panel.fd, &event, sizeof(event)) < 0)
			err(1, "%s", path);
		handle(&event);
	}
	err(1, "poll");
}
