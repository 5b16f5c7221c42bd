#include "host/plant/manual.h"

#include "host/model/calendar.h"
#include "host/model/text.h"
#include "host/plant/decisions.h"
#include "host/write/output.h"

enum { LINE_BYTES = 4200, LISTED_PAIRS = 10 };

struct desk {
    struct campaign *campaign;
    const char *plant_path;
    struct incumbent incumbent;
    struct domain_store *store;
    struct store_mark root;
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

static struct shown moment(const struct desk *desk, int64_t time) {
    return show_time(desk->campaign->plant->clock, time);
}

static struct activity_name harmless(const char *text) {
    struct activity_name name;
    text_harmless(name.text, sizeof name.text, text);
    return name;
}

static void print_arc(const struct desk *desk, struct arc arc) {
    fprintf(stderr, "[%d] %s %s [%d] %s", arc.from + 1,
            activity_name(desk->campaign, arc.from).text,
            arc.lag >= duration_of(desk->store, arc.from) ? "before" : "ahead of", arc.to + 1,
            activity_name(desk->campaign, arc.to).text);
}

static void print_window(const struct desk *desk, int a) {
    fprintf(stderr, "  [%d] %s takes %s, within %s to %s\n", a + 1,
            activity_name(desk->campaign, a).text, moment(desk, duration_of(desk->store, a)).text,
            moment(desk, earliest(desk->store, a)).text,
            moment(desk, latest(desk->store, a) + duration_of(desk->store, a)).text);
}

static void print_state(const struct desk *desk) {
    const struct plant *plant = desk->campaign->plant;
    const struct choice *choice = &desk->choice;
    fprintf(stderr, "\nDecisions: %d.", desk->campaign->decisions);
    if (desk->finding == DEAD_END) {
        fprintf(
            stderr,
            " Under them no plan has L_max %s or less: undo, or auto for the best that is left.\n",
            moment(desk, desk->target).text);
        return;
    }
    fprintf(stderr, " Open pairs: %d.\n", count_disjunctions(desk->store));
    if (desk->finding == SETTLED) {
        fprintf(stderr,
                "Nothing clashes any more: the earliest starts are a plan with L_max %s. auto "
                "writes the best such plan.\n",
                moment(desk, store_lmax(desk->store)).text);
        return;
    }
    enum pair_rule measure = desk->campaign->pair == BY_CRUCIALITY ? BY_CRUCIALITY : BY_DEMAND;
    if (choice->unit == NO_UNIT)
        fprintf(stderr, "Bottleneck: the stock of %s at %s\n",
                harmless(name_of(&plant->states, choice->state)).text,
                moment(desk, choice->time).text);
    else
        fprintf(stderr, "Bottleneck: %s at %s, with a load of %.2f\n",
                harmless(name_of(&plant->units, choice->unit)).text,
                moment(desk, choice->time).text,
                unit_load(desk->store, measure, choice->unit, choice->time));
    print_window(desk, choice->suggested.from);
    print_window(desk, choice->suggested.to);
    fputs("Suggested: ", stderr);
    print_arc(desk, choice->suggested);
    fprintf(stderr, ", which leaves a slack of %s\n", moment(desk, choice->slack).text);
}

/* Plays all the decisions from the root, so that a saved file replays to the same state. */
static void replay(struct desk *desk) {
    const struct campaign *campaign = desk->campaign;
    store_undo(desk->store, desk->root);
    bool open = store_aim(desk->store, desk->target);
    for (int d = 0; open && d < campaign->decisions; d++)
        open = store_add(desk->store, campaign->decision[d]);
    open = open && store_propagate(desk->store);
    CLEAR(desk->store->failures, campaign->network.units);
    desk->finding =
        open ? choose(desk->store, (enum pair_rule)campaign->pair, NULL, &desk->choice) : DEAD_END;
    print_state(desk);
}

static kiln_code decide(struct desk *desk, struct arc arc) {
    TRY(campaign_decide(desk->campaign, arc));
    fputs("Decided: ", stderr);
    print_arc(desk, arc);
    fputc('\n', stderr);
    replay(desk);
    return KILN_OK;
}

static int batch_given(const struct desk *desk, const char *text) {
    char *end;
    long number = strtol(text + (*text == '['), &end, 10);
    long batch = *text && (!*end || strcmp(end, "]") == 0) ? MAX(number, 0) - 1
                                                           : activity_named(desk->campaign, text);
    return batch < desk->campaign->explosion.batches ? (int)batch : -1;
}

/* Names may hold blanks, so each blank is tried as the one between the two. */
static kiln_code pick(struct desk *desk, char *rest) {
    const struct activity *activity = desk->campaign->network.activity;
    for (char *blank = strchr(rest, ' '); blank; blank = strchr(blank + 1, ' ')) {
        *blank = '\0';
        int first = batch_given(desk, rest),
            second = batch_given(desk, blank + 1 + strspn(blank + 1, " "));
        *blank = ' ';
        if (first < 0 || second < 0)
            continue;
        if (first == second || activity[first].unit != activity[second].unit)
            return BAD_INPUT("pick takes two batches of one unit");
        return decide(desk, choice_of(desk->store, first, second).suggested);
    }
    return BAD_INPUT("pick takes two batches, as in: pick 3 7. windows lists them");
}

static void list_pairs(const struct desk *desk) {
    const struct network *network = &desk->campaign->network;
    struct choice tightest[LISTED_PAIRS + 1];
    int count = 0;
    for (int i = 0; i < network->first_on[network->units]; i++)
        for (int a = network->on_unit[i], j = network->first_on[network->activity[a].unit]; j < i;
             j++) {
            int b = network->on_unit[j], at = count;
            if (!is_open(desk->store, a, b))
                continue;
            struct choice own = slack_of(desk->store, a, b) > slack_of(desk->store, b, a)
                                    ? choice_of(desk->store, a, b)
                                    : choice_of(desk->store, b, a);
            for (; at > 0 && tightest[at - 1].slack > own.slack; at--)
                tightest[at] = tightest[at - 1];
            tightest[at] = own;
            count += count < LISTED_PAIRS;
        }
    for (const struct choice *own = tightest; own < tightest + count; own++) {
        fprintf(stderr, "  %s: ", harmless(name_of(&desk->campaign->plant->units, own->unit)).text);
        print_arc(desk, own->suggested);
        fprintf(stderr, " leaves %s, the reverse %s\n", moment(desk, own->slack).text,
                moment(desk, slack_of(desk->store, own->reverse.from, own->reverse.to)).text);
    }
}

static void list_windows(const struct desk *desk) {
    const struct network *network = &desk->campaign->network;
    for (int unit = 0; unit < network->units; unit++) {
        fprintf(stderr, "%s\n", harmless(name_of(&desk->campaign->plant->units, unit)).text);
        for (int m = network->first_on[unit]; m < network->first_on[unit + 1]; m++)
            print_window(desk, network->on_unit[m]);
    }
}

static kiln_code save(struct desk *desk, const char *path) {
    if (!*path || same_file(path, desk->plant_path))
        return BAD_INPUT("save needs the name of a file, other than the plant's");
    TRY(decisions_save(desk->campaign, path));
    desk->saved = desk->campaign->decisions;
    fprintf(stderr, "Saved to %s.\n", harmless(path).text);
    return KILN_OK;
}

static kiln_code undo(struct desk *desk) {
    if (desk->campaign->decisions == 0)
        return BAD_INPUT("there is nothing to undo");
    desk->campaign->decisions--;
    desk->saved = MIN(desk->saved, desk->campaign->decisions);
    replay(desk);
    return KILN_OK;
}

/* A command may be cut short. An empty line is `accept`. */
static kiln_code obey(struct desk *desk, char *line) {
    enum { ACCEPT, REVERSE, LIST, WINDOWS, PICK, UNDO, SAVE, AUTO, LEAVE, HELP };
    static const char *const commands[] = {"accept", "reverse", "list", "windows", "pick",
                                           "undo",   "save",    "auto", "quit"};
    size_t length = strcspn(line, " ");
    char *rest = line + length + strspn(line + length, " ");
    int command = 0;
    while (command < HELP && strncmp(line, commands[command], length) != 0)
        command++;
    if (command <= PICK && desk->finding == DEAD_END)
        return BAD_INPUT("this is a dead end: undo, save, auto or quit");
    if (command <= REVERSE && desk->finding == SETTLED)
        return BAD_INPUT("there is nothing left to decide: auto writes the plan");
    if (command == LEAVE && desk->saved < desk->campaign->decisions) {
        desk->saved = desk->campaign->decisions;
        return BAD_INPUT("some decisions are not saved: save FILE, or quit again");
    }
    if (command == LIST || command == WINDOWS)
        (command == LIST ? list_pairs : list_windows)(desk);
    if (command == HELP)
        fputs(help, stderr);
    desk->stage = command == AUTO ? HANDED_OVER : command == LEAVE ? QUIT : ASKING;
    return command <= REVERSE
               ? decide(desk, command == ACCEPT ? desk->choice.suggested : desk->choice.reverse)
           : command == PICK ? pick(desk, rest)
           : command == UNDO ? undo(desk)
           : command == SAVE ? save(desk, rest)
                             : KILN_OK;
}

kiln_code manual_run(struct campaign *campaign, int64_t target, const char *plant_path,
                     bool *hands_over) {
    struct desk desk = {.campaign = campaign,
                        .plant_path = plant_path,
                        .target = target,
                        .saved = campaign->decisions};
    struct office office = campaign_office(campaign, &desk.incumbent);
    bool open;
    incumbent_clear(&desk.incumbent);
    office.givens = 0;
    if (!(desk.store = office_store(&office, &open)))
        return OUT_OF_MEMORY();
    desk.root = store_mark(desk.store);
    desk.stage = open ? ASKING : HANDED_OVER;
    if (open) {
        fprintf(stderr, "%d batches on %d units. The time windows aim at an L_max of %s.\n%s",
                campaign->explosion.batches, campaign->network.units,
                show_span(campaign->plant->clock, target).text, help);
        replay(&desk);
    }
    /* The end of the input hands over, so that no decision is lost. */
    for (char line[LINE_BYTES]; desk.stage == ASKING && !desk.store->out_of_memory &&
                                fputs("kiln> ", stderr) >= 0 && fgets(line, sizeof line, stdin);) {
        line[text_trimmed(line, strlen(line))] = '\0';
        if (obey(&desk, line + strspn(line, " \t")) != KILN_OK)
            fprintf(stderr, "%s\n", kiln_error());
    }
    *hands_over = desk.stage != QUIT;
    kiln_code code = desk.store->out_of_memory ? OUT_OF_MEMORY() : KILN_OK;
    store_free(desk.store);
    return code;
}
