#include "tui/session/blame.h"

#include "base/text.h"

Blame blame_find(const umdp_error *fault, const Study *study, const Snapshot *shown,
                 bool is_outdated) {
    if (fault->status == UMDP_OK || fault->status == UMDP_CANCELLED)
        return (Blame){0};
    const StudyText *snippet = &study->sampling.snippet;
    if (fault->line && snippet->text &&
        strcmp(fault->file, snippet->path ? snippet->path : STUDY_SNIPPET_NAME) == 0)
        return (Blame){true, fault->line};
    /* Without samples, the view shows the fault. */
    return (Blame){shown &&
                       (is_outdated ? !text_same(snippet->text, shown->study->sampling.snippet.text)
                                    : shown->samples > 0),
                   0};
}
