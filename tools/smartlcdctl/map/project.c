// SPDX-License-Identifier: GPL-2.0-only
/* The TOPWAY editor's project file: nested TNode elements, each with a name and a type. */
#include "formats.h"

#if __has_include("expat.h")
#include <expat.h>
#include <stdlib.h>
#include <strings.h>

#include "label.h"

#define MAX_DEPTH	64
#define MAX_NODE_NAME	1024

struct project {
	struct def_file *file;
	XML_Parser parser;
	unsigned int first_line;
	unsigned int depth;
	bool stopped;
	unsigned int count;
	struct smartlcd_vp_def defs[SMARTLCD_MAX_VPS];
	unsigned int lines[SMARTLCD_MAX_VPS];
};

/* Expat 2.9 deprecates the only ones that earlier versions have. */
#if XML_MAJOR_VERSION == 2 && XML_MINOR_VERSION < 9
#define XML_GetCurrentLineNumber64	XML_GetCurrentLineNumber
#define XML_GetCurrentColumnNumber64	XML_GetCurrentColumnNumber
#endif

static unsigned int current_line(const struct project *project)
{
	return project->first_line + XML_GetCurrentLineNumber64(project->parser) - 1;
}

static void fail(struct project *project, const char *what, const char *why)
{
	if (!project->stopped)
		def_file_fail(project->file, current_line(project), "%.80s: %s", what, why);
}

static void stop(struct project *project, const char *what, const char *why)
{
	fail(project, what, why);
	project->stopped = true;
	XML_StopParser(project->parser, XML_FALSE);
}

static const char *attribute(const char **attributes, const char *name)
{
	for (; *attributes; attributes += 2)
		if (!strcasecmp(attributes[0], name))
			return attributes[1] + strspn(attributes[1], " ");
	return "";
}

/* Types that are unknown here, such as N64's, are recognised by their address. */
static bool is_variable(const char *name, const char *type_text)
{
	static const u32 leaves[] = { 1283, 1289, 1299, 1538, 1793, 20560 };
	u32 i, type = 1;

	smartlcd_parse_u32(type_text, strlen(type_text), &type);
	for (i = 0; i < ARRAY_SIZE(leaves); i++)
		if (type == leaves[i])
			return true;
	/* Timers and registers. Type 0 is the project, which can be called anything. */
	return (type >= 1361 && type <= 1369) || (type && !strncasecmp(name, "0x", 2));
}

/* Cuts "(array=269)" or "(506x242)" out of @label, and returns the size that it gives. */
static u32 take_size(char *label, unsigned int type)
{
	char *open = label + strlen(label);

	while (open-- > label) {
		unsigned int width = 0, height = 0;
		int len = 0, fields;

		if (*open != '(')
			continue;
		if (type == SMARTLCD_VP_GRAPH)
			fields = sscanf(open, "( %*5[aAryRY] = %9u )%n", &width, &len);
		else
			fields = sscanf(open, "( %9u %*1[xX*] %9u )%n", &width, &height, &len);
		if (fields < 1 || !len)
			continue;
		memmove(open, open + len, strlen(open + len) + 1);
		if (type == SMARTLCD_VP_GRAPH)
			return width;
		return min_t(u64, ((u64)width * height + 7) / 8, ~0U);
	}
	return 0;
}

/* Returns what is wrong, or NULL. */
static const char *parse_node(const char *name, struct smartlcd_vp_def *def)
{
	const struct smartlcd_region *region;
	char label[MAX_NODE_NAME];
	const char *why;
	size_t digits;

	memset(def, 0, sizeof(*def));
	if (strlen(name) >= sizeof(label))
		return "the name is too long; the limit is 1023 bytes";
	digits = strncasecmp(name, "0x", 2) ? 0 : 2 + strspn(name + 2, "0123456789abcdefABCDEF");
	if (smartlcd_parse_u32(name, digits, &def->address))
		return "a variable's name must start with its address, such as 0x080000";
	strcpy(label, name + digits);
	region = smartlcd_region_at(def->address);
	if (region && (region->type == SMARTLCD_VP_GRAPH || region->type == SMARTLCD_VP_BITMAP))
		def->size = take_size(label, region->type);
	if (smartlcd_check_definition(def, &why))
		return why;
	label_to_name(label, def);
	return NULL;
}

static void start_element(void *context, const char *element, const char **attributes)
{
	const char *why, *name = attribute(attributes, "name");
	struct project *project = context;

	if (!project->depth && strcasecmp(element, "Project"))
		stop(project, element, "not a TOPWAY editor project, which starts with <Project>");
	if (++project->depth > MAX_DEPTH)
		stop(project, element, "nested too deeply; the limit is 64");
	if (strcasecmp(element, "TNode") || !is_variable(name, attribute(attributes, "type")))
		return;
	if (project->count == SMARTLCD_MAX_VPS) {
		stop(project, name, "too many variables; the limit is 4096");
		return;
	}
	why = parse_node(name, &project->defs[project->count]);
	if (why)
		fail(project, name, why);
	else
		project->lines[project->count++] = current_line(project);
}

static void end_element(void *context, const char *element)
{
	struct project *project = context;

	(void)element;
	project->depth--;
}

/* Without declarations there are no entities, which could grow without bound. */
static void start_doctype(void *context, const char *name, const char *system_id,
			  const char *public_id, int has_declarations)
{
	(void)system_id;
	(void)public_id;
	if (has_declarations)
		stop(context, name, "a project cannot have declarations in its DOCTYPE");
}

static void parse(struct project *project, const char *text)
{
	struct def_file *file = project->file;
	XML_Parser parser = project->parser;
	unsigned int i;

	XML_SetUserData(parser, project);
	XML_SetElementHandler(parser, start_element, end_element);
	XML_SetStartDoctypeDeclHandler(parser, start_doctype);
	if (XML_Parse(parser, text, strlen(text), XML_TRUE) != XML_STATUS_OK && !project->stopped)
		def_file_fail(file, current_line(project), "bad XML at column %lu: %s",
			      (unsigned long)XML_GetCurrentColumnNumber64(parser) + 1,
			      XML_ErrorString(XML_GetErrorCode(parser)));
	make_names_unique(project->defs, project->count);
	for (i = 0; i < project->count; i++)
		def_file_add(file, &project->defs[i], project->lines[i]);
}

void def_file_parse_project(struct def_file *file, const char *text)
{
	const char *start = strchr(text, '<'), *bad = strchr(text, UNDECODED);
	struct project *project;
	XML_Parser parser;

	if (bad) {
		def_file_fail(file, def_file_line_at(text, bad), UNDECODED_ADVICE);
		return;
	}
	project = calloc(1, sizeof(*project));
	parser = XML_ParserCreate("UTF-8");
	if (project && parser) {
		project->file = file;
		project->parser = parser;
		project->first_line = def_file_line_at(text, start);
		parse(project, start);
	} else {
		def_file_fail(file, 0, "out of memory");
	}
	XML_ParserFree(parser);
	free(project);
}
#else
void def_file_parse_project(struct def_file *file, const char *text)
{
	(void)text;
	def_file_fail(file, 0, "built without expat, so it cannot read projects; %s",
		      "make a map file with 'load --print' on another machine");
}
#endif
