#include "server/rest/event_document.h"

#include "server/rest/reply.h"

json_t *event_document(struct arena *mem, const struct event *event)
{
    return OBJECT_OF({ "id", json_integer(event->id) }, { "type", json_string(event->type) },
                     { "time", json_of_time(mem, event->time) }, { "iccid", json_of_text(mem, event->iccid) },
                     { "book", json_of_text(mem, event->book) },
                     { "reader", json_of_text(mem, event->reader) },
                     { "detail", json_of_text(mem, event->detail) });
}
