// SPDX-License-Identifier: GPL-2.0-only
/* Runs seeds of the model, each in a process of its own. See "The model" in docs/testing.md. */
#include <getopt.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "run.h"
#include "scenario.h"
#include "speed.h"

#define MAX_JOBS	64
#define CPU_SECONDS	120
#define HOUR		(3600 * SEC)
/* The seeds from 1 to this are the test. */
#define TEST_SEEDS	150

static const char usage[] =
"usage: model_test                      the fixed seeds, as TAP\n"
"       model_test [OPTION]... SEED     replay one seed, with a trace\n"
"       model_test [OPTION]... -n COUNT|-H HOURS [FIRST]   count failures by kind\n"
"       model_test -b [ROW]             speed in virtual time; one row has a trace\n"
"  -j JOBS     seeds to run at once\n"
"  -l SECONDS  trace only so much before the failure; 0 for none\n"
"  -x LIST     leave out these features, between commas; 'quirks' is all of those\n"
"  -w LIST     skip the seeds that lack any of these features\n"
"  -i LIST     go on after these kinds of failure\n"
"features:";

struct kind {
	u64 count;
	u64 seed;
	struct verdict shortest;
	u32 features;	/* that all its seeds have */
};

struct job {
	pid_t pid;
	u64 seed;
};

static u32 allowed = ~0U, wanted;
static struct verdict *verdicts, total;
static struct job jobs[MAX_JOBS];
static struct kind kinds[64];
static u64 runs, failures;
static bool measuring;

static void die_of_usage(void)
{
	fputs(usage, stderr);
	for (int i = 0; i < FEATURES; i++)
		fprintf(stderr, "%s%s", i % 5 ? " " : "\n  ", feature_name(i));
	fputc('\n', stderr);
	exit(2);
}

static u32 parse_features(char *list)
{
	u32 features = 0;

	for (char *name; (name = strsep(&list, ","));) {
		u32 found = strcmp(name, "quirks") ? 0 : ALL_QUIRKS;

		for (int i = 0; i < FEATURES; i++)
			found |= strcmp(name, feature_name(i)) ? 0 : BIT(i);
		if (!found)
			die_of_usage();
		features |= found;
	}
	return features;
}

static double parse_number(const char *text)
{
	char *end;
	double number = strtod(text, &end);

	if (end == text || *end || !(number >= 0 && number < 1e15))
		die_of_usage();
	return number;
}

static u32 features_of(u64 seed)
{
	random_seed(seed);
	scenario_choose(allowed);
	return scenario.features;
}

static void start(int slot, u64 seed, bool verbose)
{
	verdicts[slot] = (struct verdict){};
	fflush(stdout);
	jobs[slot] = (struct job){ fork(), seed };
	if (jobs[slot].pid < 0) {
		perror("fork");
		exit(2);
	}
	if (jobs[slot].pid)
		return;
	setrlimit(RLIMIT_CPU, &(struct rlimit){ CPU_SECONDS, CPU_SECONDS });
	if (verbose)
		setvbuf(stdout, NULL, _IOLBF, 0);
	verdict = &verdicts[slot];
	if (measuring)
		speed_measure(seed);
	else
		run_seed(seed, allowed, verbose);
	fflush(stdout);
	_exit(0);
}

/* Waits for a run, and returns its slot. */
static int finish(void)
{
	int status, slot = 0;
	pid_t pid = wait(&status);

	while (jobs[slot].pid != pid)
		slot++;
	jobs[slot].pid = 0;
	if (status) {
		strcpy(verdicts[slot].kind, "crash");
		snprintf(verdicts[slot].text, sizeof(verdicts->text), "%s",
			 WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "see above");
	}
	return slot;
}

static void print_failure(const char *prefix, u64 seed, const struct verdict *result)
{
	printf("%sseed %llu, at %.6f s: %s: %s\n", prefix, seed, seconds(result->time),
	       result->kind, result->text);
}

static bool passes(u64 seed, bool verbose)
{
	start(0, seed, verbose);
	return !verdicts[finish()].kind[0];
}

static int replay(u64 seed, s64 last)
{
	if (last != NEVER)
		passes(seed, false);
	trace_from = !last ? NEVER : last == NEVER ? 0 : verdicts->time - last;
	if (passes(seed, true)) {
		printf("seed %llu passes, after %.3f s\n", seed, seconds(verdicts->time));
		return 0;
	}
	print_failure("", seed, verdicts);
	return 1;
}

static void count(int slot)
{
	const struct verdict *result = &verdicts[slot];
	struct kind *kind = kinds;

	runs++;
	total.time += result->time;
	total.frames += result->frames;
	total.ops += result->ops;
	total.faults += result->faults;
	total.boots += result->boots;
	if (!result->kind[0])
		return;

	failures++;
	while (kind->count && strcmp(kind->shortest.kind, result->kind))
		kind++;
	/* A soak is too long to wait for. */
	if (!kind->count) {
		print_failure("# ", jobs[slot].seed, result);
		fflush(stdout);
	}
	kind->features = (kind->count ? kind->features : ~0U) & features_of(jobs[slot].seed);
	if (!kind->count++ || result->frames < kind->shortest.frames) {
		kind->seed = jobs[slot].seed;
		kind->shortest = *result;
	}
}

static void print_summary(const char *prefix)
{
	for (struct kind *kind = kinds; kind->count; kind++) {
		printf("%s%6llu x ", prefix, kind->count);
		print_failure("", kind->seed, &kind->shortest);
		if (kind->count < 3)
			continue;
		printf("%s         all with:", prefix);
		for (int i = 0; i < FEATURES; i++)
			if (kind->features & BIT(i))
				printf(" %s", feature_name(i));
		putchar('\n');
	}
	printf("%s%llu of %llu seeds failed; %.1f virtual hours, %llu frames, %llu ops, ", prefix,
	       failures, runs, (double)total.time / HOUR, total.frames, total.ops);
	printf("%llu faults, %llu reboots\n", total.faults, total.boots);
	if (failures)
		printf("%sTo replay one, with the same -x and -i: %s [-l SECONDS] SEED\n", prefix,
		       program_invocation_name);
}

static void search(u64 seed, u64 seeds, s64 time, int job_count)
{
	int running = 0, slot;

	for (; runs + running < seeds && total.time < time; seed++) {
		if ((features_of(seed) & wanted) != wanted)
			continue;
		slot = running;
		if (running == job_count) {
			slot = finish();
			count(slot);
		} else {
			running++;
		}
		start(slot, seed, false);
	}
	while (running--)
		count(finish());
}

static int measure(u64 only)
{
	bool slow = false;

	if (only > speed_rows)
		die_of_usage();
	measuring = true;
	if (only)
		trace_from = 0;
	for (u32 row = only ?: 1; row <= (only ?: speed_rows); row++) {
		if (!passes(row, false)) {
			printf("# %2u %s: %s\n", row, verdicts->kind, verdicts->text);
			slow = true;
		}
	}
	return slow;
}

static int test(void)
{
	static const u64 fixed[] = {
#include "seeds.h"
	};
	struct verdict first;
	bool same, slow, good = true;

	printf("TAP version 13\n1..4\n");
	search(1, TEST_SEEDS, NEVER, 1);
	print_summary("# ");
	printf("%s 1 the first %d seeds\n", failures ? "not ok" : "ok", TEST_SEEDS);

	for (u32 i = 0; i < ARRAY_SIZE(fixed); i++) {
		if (!passes(fixed[i], false)) {
			print_failure("# ", fixed[i], verdicts);
			good = false;
		}
	}
	printf("%s 2 the seeds that have found a fault\n", good ? "ok" : "not ok");

	first = *verdicts;
	passes(fixed[ARRAY_SIZE(fixed) - 1], false);
	same = !memcmp(&first, verdicts, sizeof(first));
	printf("%s 3 a seed replays exactly\n", same ? "ok" : "not ok");

	slow = measure(0);
	printf("%s 4 each row ends within its bound in virtual time\n", slow ? "not ok" : "ok");
	return failures || !good || !same || slow;
}

int main(int argc, char **argv)
{
	s64 time = NEVER, last = NEVER;
	int option, job_count = 1;
	u64 seeds = U64_MAX;

	verdicts = mmap(NULL, MAX_JOBS * sizeof(*verdicts), PROT_READ | PROT_WRITE,
			MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (argc == 1)
		return test();

	while ((option = getopt(argc, argv, "bn:H:j:l:x:w:i:")) != -1) {
		if (option == 'b')
			measuring = true;
		else if (option == 'n')
			seeds = parse_number(optarg);
		else if (option == 'H')
			time = min(parse_number(optarg), 1e6) * HOUR;
		else if (option == 'j')
			job_count = clamp(parse_number(optarg), 1.0, (double)MAX_JOBS);
		else if (option == 'l')
			last = min(parse_number(optarg), 1e6) * SEC;
		else if (option == 'x')
			allowed &= ~parse_features(optarg);
		else if (option == 'w')
			wanted |= parse_features(optarg);
		else if (option == 'i')
			tolerated = optarg;
		else
			die_of_usage();
	}
	if (argc - optind > 1 || wanted & ~allowed)
		die_of_usage();
	if (measuring)
		return measure(optind < argc ? parse_number(argv[optind]) : 0);
	if (seeds == U64_MAX && time == NEVER) {
		if (optind == argc)
			die_of_usage();
		return replay(parse_number(argv[optind]), last);
	}
	search(optind < argc ? parse_number(argv[optind]) : 1, seeds, time, job_count);
	print_summary("");
	return !!failures;
}
