#include "tests/unit/sync/support/story.h"

struct desk desk;

int story_end(void **state)
{
    (void)state;
    desk_close(&desk);
    return 0;
}
