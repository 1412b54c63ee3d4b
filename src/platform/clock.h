/* Clocks and sleeping. Times are in seconds. */
#pragma once

/* Since some fixed moment. It never runs backwards. */
double clock_seconds(void);
/* What all of the process's threads have used. */
double clock_processor_seconds(void);
/* Until clock_seconds reaches `end`. A signal may end the sleep early. */
void clock_sleep_until(double end);
