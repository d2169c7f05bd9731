/* A swinging arm with a weak motor, as an FMU for FMI 3 model exchange. It stands in for the export
 * of a modelling tool, and has only the functions that kreach calls. */
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

/* The value references of modelDescription.xml. */
enum { TIME, ANGLE, RATE, ANGLE_SLOPE, RATE_SLOPE, TORQUE, GUST, LENGTH, COUNT };
enum { OK = 0, ERROR = 3 };

static double *solved(double *v) {
  v[ANGLE_SLOPE] = v[RATE];
  v[RATE_SLOPE] = -9.81 / v[LENGTH] * sin(v[ANGLE]) - 0.2 * v[RATE] + v[TORQUE] + v[GUST];
  return v;
}

int fmi3Reset(double *v) {
  for (int i = 0; i < COUNT; i++) v[i] = i == LENGTH ? 1 : 0;
  return OK;
}

void *fmi3InstantiateModelExchange(const char *name, const char *token, const char *resources,
                                   bool visible, bool logging, void *environment, void *logger) {
  double *v = malloc(COUNT * sizeof(double));
  if (v) fmi3Reset(v);
  return v;
}

void fmi3FreeInstance(double *v) { free(v); }

int fmi3SetFloat64(double *v, const unsigned *references, size_t count, const double *values, size_t size) {
  for (size_t i = 0; i < count; i++) {
    if (references[i] >= COUNT) return ERROR;
    v[references[i]] = values[i];
  }
  return OK;
}

int fmi3GetFloat64(double *v, const unsigned *references, size_t count, double *values, size_t size) {
  for (size_t i = 0; i < count; i++) {
    if (references[i] >= COUNT) return ERROR;
    values[i] = solved(v)[references[i]];
  }
  return OK;
}

static const unsigned STATES[] = {ANGLE, RATE}, SLOPES[] = {ANGLE_SLOPE, RATE_SLOPE};

int fmi3SetContinuousStates(double *v, const double *x, size_t n) { return fmi3SetFloat64(v, STATES, 2, x, n); }
int fmi3GetContinuousStates(double *v, double *x, size_t n) { return fmi3GetFloat64(v, STATES, 2, x, n); }
int fmi3GetContinuousStateDerivatives(double *v, double *x, size_t n) { return fmi3GetFloat64(v, SLOPES, 2, x, n); }
int fmi3GetNominalsOfContinuousStates(double *v, double *x, size_t n) { x[0] = x[1] = 1; return OK; }
int fmi3SetTime(double *v, double time) { v[TIME] = time; return OK; }

int fmi3EnterInitializationMode(double *v, bool hasTolerance, double tolerance, double start, bool hasStop, double stop) {
  return fmi3SetTime(v, start);
}

/* The arm has no events. */
int fmi3GetEventIndicators(double *v, double *z, size_t n) { return OK; }
int fmi3ExitInitializationMode(double *v) { return OK; }
int fmi3EnterEventMode(double *v) { return OK; }
int fmi3EnterContinuousTimeMode(double *v) { return OK; }
int fmi3Terminate(double *v) { return OK; }

int fmi3CompletedIntegratorStep(double *v, bool final, bool *event, bool *end) {
  *event = *end = false;
  return OK;
}

int fmi3UpdateDiscreteStates(double *v, bool *again, bool *end, bool *nominals, bool *states, bool *timed, double *next) {
  *again = *end = *nominals = *states = *timed = false;
  return OK;
}
