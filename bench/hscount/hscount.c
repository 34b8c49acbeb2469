// Hscount lets Hyperscan, which is only a library, take part in the races.
// It prints how often some literals occur in a stream, overlaps included.
//
//	hscount {-e LITERAL | -f LIST} [FILE]
//	hscount --version

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <hs/hs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct literals {
	const char **text;
	size_t *length;
	unsigned *id; // distinct, or matches that end together would count once
	unsigned count, capacity;
};

static void fail(const char *what, const char *why) {
	fprintf(stderr, "hscount: %s: %s\n", what, why);
	exit(2);
}

static void *allocated(void *memory) {
	if (!memory) fail("literals", "out of memory");
	return memory;
}

static void add_literal(struct literals *set, const char *text, size_t length) {
	if (set->count == set->capacity) {
		set->capacity = 2 * set->capacity + 16;
		set->text = allocated(realloc(set->text, set->capacity * sizeof *set->text));
		set->length = allocated(realloc(set->length, set->capacity * sizeof *set->length));
		set->id = allocated(realloc(set->id, set->capacity * sizeof *set->id));
	}
	set->text[set->count] = memcpy(allocated(calloc(length + 1, 1)), text, length);
	set->length[set->count] = length;
	set->id[set->count] = set->count;
	set->count++;
}

static void add_list(struct literals *set, const char *path) {
	FILE *list = fopen(path, "r");
	if (!list) fail(path, strerror(errno));
	char *line = NULL;
	size_t room = 0;
	for (ssize_t n; (n = getline(&line, &room, list)) > 0;) {
		if (line[n - 1] == '\n') n--;
		if (n > 0) add_literal(set, line, n);
	}
	if (ferror(list)) fail(path, strerror(errno));
	free(line);
	fclose(list);
}

static int on_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *matches) {
	(void)id, (void)from, (void)to, (void)flags;
	++*(unsigned long long *)matches;
	return 0;
}

static unsigned long long count_matches(const hs_database_t *database, int fd) {
	static char buffer[128 << 10];
	unsigned long long matches = 0;
	hs_scratch_t *scratch = NULL;
	hs_stream_t *stream;
	hs_error_t status = hs_alloc_scratch(database, &scratch);
	if (status == HS_SUCCESS) status = hs_open_stream(database, 0, &stream);
	for (ssize_t n; status == HS_SUCCESS && (n = read(fd, buffer, sizeof buffer)) != 0;) {
		if (n < 0) fail("read", strerror(errno));
		status = hs_scan_stream(stream, buffer, n, 0, scratch, on_match, &matches);
	}
	if (status == HS_SUCCESS) status = hs_close_stream(stream, scratch, on_match, &matches);
	if (status != HS_SUCCESS) fail("scan", "Hyperscan reported an error");
	return matches;
}

int main(int argc, char **argv) {
	if (argc == 2 && strcmp(argv[1], "--version") == 0) {
		printf("Hyperscan %s\n", hs_version());
		return 0;
	}
	struct literals set = {0};
	const char *option = argc == 3 || argc == 4 ? argv[1] : "";
	if (strcmp(option, "-e") == 0) add_literal(&set, argv[2], strlen(argv[2]));
	else if (strcmp(option, "-f") == 0) add_list(&set, argv[2]);
	else fail("usage", "hscount {-e LITERAL | -f LIST} [FILE]");

	hs_database_t *database;
	hs_compile_error_t *error;
	if (hs_compile_lit_multi(set.text, NULL, set.id, set.length, set.count, HS_MODE_STREAM, NULL, &database, &error) != HS_SUCCESS)
		fail("compile", error->message);

	int fd = argc == 4 ? open(argv[3], O_RDONLY) : STDIN_FILENO;
	if (fd < 0) fail(argv[3], strerror(errno));
#ifdef F_SETPIPE_SZ
	// A wider pipe is faster. On anything else this fails, harmlessly.
	fcntl(fd, F_SETPIPE_SZ, 1 << 20);
#endif
	printf("%llu\n", count_matches(database, fd));
	return 0;
}
