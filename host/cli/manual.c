#include "host/cli/manual.h"

#include "host/model/calendar.h"
#include "host/model/text.h"
#include "host/write/output.h"
#include "host/write/plant.h"

enum { LINE_BYTES = 4200, LISTED_PAIRS = 10 };

struct prompt {
    kiln_instance *instance;
    const struct plant_problem *problem;
    struct time_windows *windows;
    bool out_of_memory;
    enum pair_rule pair;
    int64_t target;
    enum finding finding;
    struct choice choice;
    int saved; /* how many of the decisions are in a file as they stand */
    enum { ASKING, HANDED_OVER, QUIT } stage;
};

static const char help[] =
    "  accept, or Enter   take the suggestion\n"
    "  reverse            take its opposite\n"
    "  pick A B           run batch A before batch B, each by its [number] or its name\n"
    "  list               the open pairs with the least slack\n"
    "  windows            every batch's time window\n"
    "  undo               take the last decision back\n"
    "  save FILE          write the decisions, for --decisions\n"
    "  auto               let the search do the rest, under your decisions\n"
    "  quit               leave with no plan\n";

static struct shown moment(const struct prompt *prompt, int64_t time) {
    return show_time(prompt->instance, time);
}

static struct activity_name harmless(const char *text) {
    struct activity_name name;
    text_harmless(name.text, sizeof name.text, text);
    return name;
}

static void print_arc(const struct prompt *prompt, struct arc arc) {
    fprintf(stderr, "[%d] %s %s [%d] %s", arc.from + 1,
            activity_name(prompt->instance, arc.from).text,
            arc.lag >= activity_duration(prompt->problem, arc.from) ? "before" : "ahead of",
            arc.to + 1, activity_name(prompt->instance, arc.to).text);
}

static void print_window(const struct prompt *prompt, int a) {
    fprintf(stderr, "  [%d] %s takes %s, within %s to %s\n", a + 1,
            activity_name(prompt->instance, a).text,
            moment(prompt, activity_duration(prompt->problem, a)).text,
            moment(prompt, window_start(prompt->windows, a)).text,
            moment(prompt, window_end(prompt->windows, a)).text);
}

static void print_state(const struct prompt *prompt) {
    const struct choice *choice = &prompt->choice;
    fprintf(stderr, "\nDecisions: %d.", prompt->problem->decisions);
    if (prompt->finding == DEAD_END) {
        fprintf(
            stderr,
            " Under them no plan has L_max %s or less: undo, or auto for the best that is left.\n",
            moment(prompt, prompt->target).text);
        return;
    }
    fprintf(stderr, " Open pairs: %d.\n", windows_open_pairs(prompt->windows));
    if (prompt->finding == SETTLED) {
        fprintf(stderr,
                "Nothing clashes any more: the earliest starts are a plan with L_max %s. auto "
                "writes the best such plan.\n",
                moment(prompt, windows_lmax(prompt->windows)).text);
        return;
    }
    enum pair_rule rule = prompt->pair == BY_CRUCIALITY ? BY_CRUCIALITY : BY_DEMAND;
    if (choice->unit == NO_UNIT)
        fprintf(stderr, "Bottleneck: the stock of %s at %s\n",
                harmless(state_name(prompt->instance, choice->state)).text,
                moment(prompt, choice->time).text);
    else
        fprintf(stderr, "Bottleneck: %s at %s, with a load of %.2f\n",
                harmless(unit_name(prompt->instance, choice->unit)).text,
                moment(prompt, choice->time).text,
                windows_load(prompt->windows, rule, choice->unit, choice->time));
    print_window(prompt, choice->suggested.from);
    print_window(prompt, choice->suggested.to);
    fputs("Suggested: ", stderr);
    print_arc(prompt, choice->suggested);
    fprintf(stderr, ", which leaves a slack of %s\n", moment(prompt, choice->slack).text);
}

static void replay(struct prompt *prompt) {
    enum windows_state state = time_windows_set(prompt->windows, prompt->target);
    prompt->out_of_memory = state == WINDOWS_OUT_OF_MEMORY;
    prompt->finding = state == WINDOWS_OPEN
                          ? windows_suggest(prompt->windows, prompt->pair, &prompt->choice)
                          : DEAD_END;
    print_state(prompt);
}

static kiln_code decide(struct prompt *prompt, struct arc arc) {
    TRY(plant_decide(prompt->instance, arc));
    fputs("Decided: ", stderr);
    print_arc(prompt, arc);
    fputc('\n', stderr);
    replay(prompt);
    return KILN_OK;
}

static int batch_given(const struct prompt *prompt, const char *text) {
    char *end;
    long number = strtol(text + (*text == '['), &end, 10);
    long batch = *text && (!*end || strcmp(end, "]") == 0) ? MAX(number, 0) - 1
                                                           : activity_named(prompt->instance, text);
    return batch < prompt->problem->batches ? (int)batch : -1;
}

/* Names may hold blanks, so each blank is tried as the one between the two. */
static kiln_code pick(struct prompt *prompt, char *rest) {
    for (char *blank = strchr(rest, ' '); blank; blank = strchr(blank + 1, ' ')) {
        *blank = '\0';
        int first = batch_given(prompt, rest),
            second = batch_given(prompt, blank + 1 + strspn(blank + 1, " "));
        *blank = ' ';
        if (first < 0 || second < 0)
            continue;
        if (first == second ||
            activity_unit(prompt->problem, first) != activity_unit(prompt->problem, second))
            return BAD_INPUT("pick takes two batches of one unit");
        return decide(prompt, windows_order(prompt->windows, first, second).suggested);
    }
    return BAD_INPUT("pick takes two batches, as in: pick 3 7. windows lists them");
}

/* Keeps the tightest choices so far, in order. There is room for one more than LISTED_PAIRS. */
static int keep_if_tight(struct choice *tightest, int count, struct choice choice) {
    int at = count;
    for (; at > 0 && tightest[at - 1].slack > choice.slack; at--)
        tightest[at] = tightest[at - 1];
    tightest[at] = choice;
    return MIN(count + 1, LISTED_PAIRS);
}

static void list_pairs(const struct prompt *prompt) {
    const struct plant_problem *problem = prompt->problem;
    struct choice tightest[LISTED_PAIRS + 1];
    int count = 0;
    for (int a = 0; a < problem->batches; a++)
        for (int b = 0; b < a; b++)
            if (activity_unit(problem, a) == activity_unit(problem, b) &&
                windows_clash(prompt->windows, a, b)) {
                struct choice one = windows_order(prompt->windows, a, b),
                              other = windows_order(prompt->windows, b, a);
                count = keep_if_tight(tightest, count, one.slack > other.slack ? one : other);
            }
    for (const struct choice *own = tightest; own < tightest + count; own++) {
        fprintf(stderr, "  %s: ", harmless(unit_name(prompt->instance, own->unit)).text);
        print_arc(prompt, own->suggested);
        fprintf(
            stderr, " leaves %s, the reverse %s\n", moment(prompt, own->slack).text,
            moment(prompt, windows_order(prompt->windows, own->reverse.from, own->reverse.to).slack)
                .text);
    }
}

static void list_windows(const struct prompt *prompt) {
    for (int unit = 0; unit < prompt->problem->plant.units; unit++) {
        fprintf(stderr, "%s\n", harmless(unit_name(prompt->instance, unit)).text);
        for (int a = 0; a < prompt->problem->batches; a++)
            if (activity_unit(prompt->problem, a) == unit)
                print_window(prompt, a);
    }
}

static kiln_code save(struct prompt *prompt, const char *path) {
    if (!*path || same_file(path, prompt->instance->file))
        return BAD_INPUT("save needs the name of a file, other than the plant's");
    TRY(write_decisions(path, prompt->instance));
    prompt->saved = prompt->problem->decisions;
    fprintf(stderr, "Saved to %s.\n", harmless(path).text);
    return KILN_OK;
}

static kiln_code undo(struct prompt *prompt) {
    if (prompt->problem->decisions == 0)
        return BAD_INPUT("there is nothing to undo");
    plant_keep_decisions(prompt->instance, prompt->problem->decisions - 1);
    prompt->saved = MIN(prompt->saved, prompt->problem->decisions);
    replay(prompt);
    return KILN_OK;
}

/* A command may be cut short. An empty line is `accept`. */
static kiln_code obey(struct prompt *prompt, char *line) {
    enum { ACCEPT, REVERSE, LIST, WINDOWS, PICK, UNDO, SAVE, AUTO, LEAVE, HELP };
    static const char *const commands[] = {"accept", "reverse", "list", "windows", "pick",
                                           "undo",   "save",    "auto", "quit"};
    size_t length = strcspn(line, " ");
    char *rest = line + length + strspn(line + length, " ");
    int command = 0;
    while (command < HELP && strncmp(line, commands[command], length) != 0)
        command++;
    if (command <= PICK && prompt->finding == DEAD_END)
        return BAD_INPUT("this is a dead end: undo, save, auto or quit");
    if (command <= REVERSE && prompt->finding == SETTLED)
        return BAD_INPUT("there is nothing left to decide: auto writes the plan");
    if (command == LEAVE && prompt->saved < prompt->problem->decisions) {
        prompt->saved = prompt->problem->decisions;
        return BAD_INPUT("some decisions are not saved: save FILE, or quit again");
    }
    if (command == LIST || command == WINDOWS)
        (command == LIST ? list_pairs : list_windows)(prompt);
    if (command == HELP)
        fputs(help, stderr);
    prompt->stage = command == AUTO ? HANDED_OVER : command == LEAVE ? QUIT : ASKING;
    return command <= REVERSE ? decide(prompt, command == ACCEPT ? prompt->choice.suggested
                                                                 : prompt->choice.reverse)
           : command == PICK  ? pick(prompt, rest)
           : command == UNDO  ? undo(prompt)
           : command == SAVE  ? save(prompt, rest)
                              : KILN_OK;
}

/* The end of the input hands over, so that no decision is lost. */
static void converse(struct prompt *prompt) {
    fprintf(stderr, "%d batches on %d units. The time windows aim at an L_max of %s.\n%s",
            prompt->problem->batches, prompt->problem->plant.units,
            show_span(prompt->instance, prompt->target).text, help);
    replay(prompt);
    for (char line[LINE_BYTES]; prompt->stage == ASKING && !prompt->out_of_memory &&
                                fputs("kiln> ", stderr) >= 0 && fgets(line, sizeof line, stdin);) {
        line[text_trimmed(line, strlen(line))] = '\0';
        if (obey(prompt, line + strspn(line, " \t")) != KILN_OK)
            fprintf(stderr, "%s\n", kiln_error());
    }
}

kiln_code manual_run(kiln_instance *instance, const kiln_options *options, int64_t target,
                     bool *hands_over) {
    const struct plant_problem *problem = instance->core.plant;
    struct prompt prompt = {instance, problem, time_windows_new(problem, options_rules(options)),
                            .pair = (enum pair_rule)options->engine.pair,
                            .saved = problem->decisions};
    if (!prompt.windows)
        return OUT_OF_MEMORY();
    prompt.target = target < ENDLESS ? target : MAX(time_windows_loosest(prompt.windows), 0);
    converse(&prompt);
    time_windows_free(prompt.windows);
    *hands_over = prompt.stage != QUIT;
    return prompt.out_of_memory ? OUT_OF_MEMORY() : KILN_OK;
}
