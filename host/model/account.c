#include "host/model/account.h"

void account_add(struct account *account, const char *text, bool is_notice, bool first) {
    char *copy = RESERVE(account->line, account->room, account->lines + 1) ? strdup(text) : NULL;
    account->lacked_memory |= !copy;
    if (!copy)
        return;
    int at = account->lines++;
    for (; at > 0 && (first || account->line[at - 1].is_notice > is_notice); at--)
        account->line[at] = account->line[at - 1];
    account->line[at] = (struct account_line){copy, is_notice};
}

void account_keep_notices(struct account *account, int count) {
    int kept = 0;
    for (int i = 0; i < account->lines; i++)
        if (account->line[i].is_notice && kept < count)
            account->line[kept++] = account->line[i];
        else
            free(account->line[i].text);
    account->lines = kept;
}

void account_free(struct account *account) {
    account_keep_notices(account, 0);
    free(account->line);
    *account = (struct account){0};
}
