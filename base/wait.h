/* Waiting for another thread, with a deadline that a change of the system's time cannot move. */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* pthread_cond_wait, but false once clock_steady() has reached `deadline`. */
bool wait_until(pthread_cond_t *condition, pthread_mutex_t *lock, int64_t deadline);
