/* A test FMU for FMI 2 or 3 (-DFMI=), in both modes, whose paths have closed forms:
 *   a ball   h' = v, v' = gear * thrust + wind - g, which bounces, and gains 1 at the time `kick`;
 *   an array z[i]' = -rate[i] * z[i], plus 1 if `lit`.
 * With a `delay`, the thrust acts that much later. Before then, `start_queued` or else the first does.
 * Its resource note.txt may hold other start values, as pairs of a value reference and a number.
 * With -DPYTHON, gravity comes from an interpreter that it expects to find in the process.
 * It refuses calls that the standard forbids, and misbehaves as `fault` asks. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { H = 1, V, DH, DV, THRUST, WIND, G, E, KICK, GEAR, LIT, FAULT, MOST, N, LABEL, START_H,
       DELAY, QUEUED, START_QUEUED,
       Z = 20, DZ = 24, RATE = 28, COUNT = 32 };
enum { NONE, LOUD, QUIET, DEAF, NO_RESET, ENDS, DISCARDS, BLOWS_UP, CHATTERS, KICKS_TWICE, HAS_MINIMUM,
       DIES, DIES_AT_END, WARNS_OF_RESET, OWNS_NAME, TIRES, STALLS, LATCHES, LANDS, OVERLOADS, HANGS, DIES_QUIETLY, FEIGNS_RESET };
enum { OK, WARNING, DISCARD, ERROR, FATAL };
enum { FRESH = 1, CONFIGURING = 2, INITIALISING = 4, EVENT = 8, CONTINUOUS = 16, STEPPING = 32, DONE = 64 };

#if FMI == 2
typedef int flag;
typedef void (*Logger)(void *, const char *, int, const char *, const char *, ...);
#define NAME(name) fmi2##name
#define SIZE
#define SAY(m, ...) ((m)->logger(NULL, "rig", ERROR, "logStatusError", __VA_ARGS__), ERROR)
#else
typedef bool flag;
typedef void (*Logger)(void *, int, const char *, const char *);
#define NAME(name) fmi3##name
#define SIZE , size_t size
#define SAY(m, ...) \
  (snprintf((m)->line, sizeof (m)->line, __VA_ARGS__), (m)->logger(NULL, ERROR, "logStatusError", (m)->line), ERROR)
#endif
#define ONLY(modes) called(); if (!(m->mode & (modes))) return SAY(m, "%s is not allowed in mode %d", __func__, m->mode)

#ifdef PYTHON
int PyGILState_Ensure(void);
void PyGILState_Release(int);
void *PyImport_ImportModule(const char *);
void *PyObject_CallMethod(void *, const char *, const char *, ...);
double PyFloat_AsDouble(void *);
#endif

enum { PAST = 256 };

typedef struct {
  double v[COUNT], own[COUNT], time, applied, times[PAST], thrusts[PAST];
  int past;
  int mode;
  bool exchange, logging, kicked, latched;
  char label[256], name[64], line[200];
  Logger logger;
  void (*release)(void *);
} Rig;

static _Atomic int alive, born;
static _Atomic bool dead;

/* Some faults signal to the test through files, in the folder that `label` names. */
static char folder[256];

static bool exists(const char *name) {
  char path[400];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  return access(path, F_OK) == 0;
}

/* False if the file was there already. */
static bool mark(const char *name) {
  char path[400];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE *file = fopen(path, "wx");
  return file && !fclose(file);
}

static void called(void) {
  if (dead) mark("called-after-fatal");
}

static int die(Rig *m) {
  dead = true;
  return SAY(m, "the heap is corrupt"), FATAL;
}

int NAME(Reset)(Rig *m) {
  called();
  if (m->v[FAULT] == WARNS_OF_RESET) return WARNING;
  if (m->v[FAULT] == FEIGNS_RESET) return m->mode = FRESH, OK;
  if (m->v[FAULT] == OWNS_NAME) return ERROR;
  if (m->v[FAULT] == NO_RESET) return ERROR;
  memcpy(m->v, m->own, sizeof m->v);
  m->mode = FRESH;
  m->kicked = m->latched = false;
  m->past = 0;
  return OK;
}

static Rig *create(Rig *m, const char *name, const char *resources, bool exchange, bool logging, Logger logger, void (*release)(void *)) {
  char path[4096];
  snprintf(path, sizeof path, FMI == 2 ? "%s/note.txt" : "%snote.txt", resources + (FMI == 2 ? strlen("file://") : 0));
  FILE *note = fopen(path, "r");
  if (!note) return NULL;
  *m = (Rig){.exchange = exchange, .logging = logging, .logger = logger, .release = release,
             .own = {[G] = 10, [E] = 0.5, [KICK] = 1e9, [GEAR] = 1, [MOST] = 1e6, [N] = 2,
                     [START_H] = NAN, [START_QUEUED] = NAN, [RATE] = 1, 2, 3, 4}};
  int reference;
  for (double value; fscanf(note, "%d %lf", &reference, &value) == 2;) m->own[reference] = value;
  fclose(note);
#ifdef PYTHON
  int lock = PyGILState_Ensure();
  m->own[G] = PyFloat_AsDouble(PyObject_CallMethod(PyImport_ImportModule("math"), "sqrt", "d", 16.0));
  PyGILState_Release(lock);
#endif
  snprintf(m->name, sizeof m->name, "%s", name);
  alive++;
  born++;
  NAME(Reset)(m);
  return m;
}

void NAME(FreeInstance)(Rig *m) { called(); alive--; m->release(m); }
int NAME(Terminate)(Rig *m) { called(); m->mode = DONE; return m->v[FAULT] == DIES_AT_END ? die(m) : OK; }

int NAME(ExitInitializationMode)(Rig *m) {
  ONLY(INITIALISING);
  if (born > m->v[MOST] || (ONCE && alive > 1)) return SAY(m, "too many instances");
  if (m->v[FAULT] == OWNS_NAME && !mark(m->name)) return SAY(m, "the name %s is taken", m->name);
  if (m->v[FAULT] == DEAF) m->v[H] = 7;
  if (!isnan(m->v[START_H])) m->v[H] = m->v[START_H];
  m->v[QUEUED] = m->v[START_QUEUED];
  m->kicked = m->time >= m->v[KICK];
  m->mode = m->exchange ? EVENT : STEPPING;
  return OK;
}

/* Takes the inputs, at an event or as a step begins. */
static void sample(Rig *m) {
  double *v = m->v;
  if (m->past < PAST) {
    m->times[m->past] = m->time;
    m->thrusts[m->past++] = v[THRUST];
  }
  m->applied = v[DELAY] == 0 ? v[THRUST] : isnan(v[START_QUEUED]) ? m->thrusts[0] : v[START_QUEUED];
  for (int i = 0; v[DELAY] > 0 && i < m->past && m->times[i] + v[DELAY] < m->time + 1e-9; i++) m->applied = m->thrusts[i];
  v[QUEUED] = v[THRUST];
  m->latched |= v[FAULT] == LATCHES && v[H] > 200;
  if (m->latched || (v[FAULT] == TIRES && m->time - m->times[0] > 90)) m->applied = 0;
}

static int solve(Rig *m) {
  double *v = m->v;
  if (v[FAULT] == LOUD || (v[FAULT] == QUIET && m->logging)) return SAY(m, "%s overheats at %g in gear %d", m->label, v[THRUST], (int)v[GEAR]);
  if (v[FAULT] == QUIET) return ERROR;
  if (v[FAULT] == DIES && v[THRUST] > 0) return die(m);
  if (v[FAULT] == DIES && v[THRUST] < 0 && mark("waiting")) while (!exists("go")) usleep(1000);
  if (v[FAULT] == DISCARDS && v[Z] < 0) return SAY(m, "z is negative"), DISCARD;
  if (v[FAULT] == STALLS && m->time > 2.2) return SAY(m, "the battery is flat");
  if (v[FAULT] == DIES_QUIETLY) return m->logging ? die(m) : FATAL;
  if ((v[FAULT] == OVERLOADS || v[FAULT] == HANGS) && v[H] > 200 && !exists("go")) {
    int status = SAY(m, "the rope is too short");
    if (v[FAULT] == OVERLOADS) return status;
    while (!exists("go")) usleep(1000);
  }
  v[DH] = v[V];
  v[DV] = v[GEAR] * m->applied + v[WIND] - v[G];
  for (int i = 0; i < v[N]; i++) v[DZ + i] = v[FAULT] == BLOWS_UP ? v[Z + i] * v[Z + i] : v[LIT] - v[RATE + i] * v[Z + i];
  return OK;
}

static bool ends(Rig *m) { return m->v[FAULT] == ENDS || (m->v[FAULT] == LANDS && m->time > 1.5 - 1e-9); }

static int width(Rig *m, unsigned reference) { return FMI == 3 && reference >= Z ? m->v[N] : 1; }

#define ACCESS(name, type, modes) \
  int NAME(Set##name)(Rig *m, const unsigned *references, size_t count, const type *values SIZE) { \
    for (size_t i = 0; i < count; i++) { \
      ONLY(references[i] == THRUST || references[i] == WIND ? INITIALISING | EVENT | STEPPING : modes); \
      for (int j = 0; j < width(m, references[i]); j++) m->v[references[i] + j] = *values++; \
    } \
    return OK; \
  } \
  int NAME(Get##name)(Rig *m, const unsigned *references, size_t count, type *values SIZE) { \
    called(); \
    for (size_t i = 0; i < count; i++) \
      for (int j = 0; j < width(m, references[i]); j++) *values++ = m->v[references[i] + j]; \
    return OK; \
  }

ACCESS(Boolean, flag, FRESH)

int NAME(SetString)(Rig *m, const unsigned *references, size_t count, const char **values SIZE) {
  snprintf(m->label, sizeof m->label, "%s", values[0]);
  static _Atomic bool named;
  if (!named) strcpy(folder, m->label);
  named = true;
  return OK;
}

int NAME(SetTime)(Rig *m, double time) { ONLY(EVENT | CONTINUOUS); m->time = time; return OK; }
int NAME(EnterEventMode)(Rig *m) { ONLY(CONTINUOUS); m->mode = EVENT; return OK; }
int NAME(EnterContinuousTimeMode)(Rig *m) { ONLY(EVENT); m->mode = CONTINUOUS; return OK; }

int NAME(SetContinuousStates)(Rig *m, const double *x, size_t n) {
  ONLY(CONTINUOUS);
  if (n != 2 + m->v[N]) return SAY(m, "%d states", (int)n);
  if (m->v[FAULT] == HAS_MINIMUM && x[2] < 0) return DISCARD;
  for (size_t i = 0; i < n; i++) m->v[i < 2 ? H + i : Z + i - 2] = x[i];
  return OK;
}

int NAME(GetContinuousStates)(Rig *m, double *x, size_t n) {
  for (size_t i = 0; i < n; i++) x[i] = m->v[i < 2 ? H + i : Z + i - 2];
  return OK;
}

static int slopes(Rig *m, double *x, size_t n) {
  called();
  int status = solve(m);
  for (size_t i = 0; i < n; i++) x[i] = m->v[i < 2 ? DH + i : DZ + i - 2];
  return status;
}

int NAME(GetNominalsOfContinuousStates)(Rig *m, double *x, size_t n) {
  called();
  while (n--) x[n] = 1;
  return OK;
}

int NAME(GetEventIndicators)(Rig *m, double *z, size_t n) { z[0] = m->v[H]; return OK; }

int NAME(CompletedIntegratorStep)(Rig *m, flag final, flag *event, flag *end) {
  ONLY(CONTINUOUS);
  *event = m->v[FAULT] == CHATTERS;
  *end = ends(m);
  return OK;
}

/* The kick and the bounce take a round each. */
static int update(Rig *m, flag *again, flag *end, flag *timed, double *next) {
  ONLY(EVENT);
  sample(m);
  *again = !m->kicked && m->time == m->v[KICK];
  if (*again) {
    m->kicked = m->v[FAULT] != KICKS_TWICE || m->v[V] > 0;
    m->v[KICK] = nextafter(m->v[KICK], INFINITY);
    m->v[V] += 1;
  } else if (m->v[H] <= 0 && m->v[V] < 0) {
    m->v[V] *= -m->v[E];
  }
  *end = false;
  *timed = !m->kicked;
  *next = m->v[KICK];
  return OK;
}

/* Exact, but without the floor and the kick. */
static int step(Rig *m, double time, double length) {
  ONLY(STEPPING);
  sample(m);
  double *v = m->v;
  int status = fabs(time - m->time) > 1e-9 ? SAY(m, "the time is %g", m->time) : solve(m);
  v[H] += length * (v[V] + length * v[DV] / 2);
  v[V] += length * v[DV];
  for (int i = 0; i < v[N]; i++) v[Z + i] -= v[DZ + i] / v[RATE + i] * expm1(-v[RATE + i] * length);
  m->time += length;
  return status;
}

#if FMI == 2
typedef struct { Logger logger; void *(*allocate)(size_t, size_t); void (*release)(void *); } Callbacks;
typedef struct { flag again, end, nominals, states, timed; double next; } EventInfo;

ACCESS(Real, double, FRESH)
ACCESS(Integer, int, FRESH)

void *fmi2Instantiate(const char *name, int type, const char *guid, const char *resources, const Callbacks *given, flag visible, flag logging) {
  return strcmp(guid, "rig-token") ? NULL : create(given->allocate(1, sizeof(Rig)), name, resources, type == 0, logging, given->logger, given->release);
}
int fmi2SetupExperiment(Rig *m, flag tolerant, double tolerance, double start, flag stops, double stop) { ONLY(FRESH); m->time = start; return OK; }
int fmi2EnterInitializationMode(Rig *m) { ONLY(FRESH); m->mode = INITIALISING; return OK; }
int fmi2GetDerivatives(Rig *m, double *x, size_t n) { return slopes(m, x, n); }
int fmi2NewDiscreteStates(Rig *m, EventInfo *info) { return update(m, &info->again, &info->end, &info->timed, &info->next); }
int fmi2DoStep(Rig *m, double time, double length, flag final) {
  int status = step(m, time, length);
  return status == OK && ends(m) ? DISCARD : status;
}
int fmi2GetBooleanStatus(Rig *m, int kind, flag *value) { *value = ends(m); return kind == 3 ? OK : DISCARD; }
#else
ACCESS(Float64, double, FRESH)
ACCESS(Float32, float, FRESH)
ACCESS(Int16, int16_t, FRESH)
ACCESS(UInt64, uint64_t, CONFIGURING)

void *fmi3InstantiateModelExchange(const char *name, const char *token, const char *resources, flag visible, flag logging, void *environment, Logger logger) {
  return strcmp(token, "rig-token") ? NULL : create(malloc(sizeof(Rig)), name, resources, true, logging, logger, free);
}
void *fmi3InstantiateCoSimulation(const char *name, const char *token, const char *resources, flag visible, flag logging, flag events, flag early,
                                  const unsigned *watched, size_t count, void *environment, Logger logger, void *intermediate) {
  return events || early || count ? NULL : create(malloc(sizeof(Rig)), name, resources, false, logging, logger, free);
}
int fmi3EnterConfigurationMode(Rig *m) { ONLY(FRESH); m->mode = CONFIGURING; return OK; }
int fmi3ExitConfigurationMode(Rig *m) { ONLY(CONFIGURING); m->mode = FRESH; return OK; }
int fmi3EnterInitializationMode(Rig *m, flag tolerant, double tolerance, double start, flag stops, double stop) {
  ONLY(FRESH);
  m->time = start;
  m->mode = INITIALISING;
  return OK;
}
int fmi3GetContinuousStateDerivatives(Rig *m, double *x, size_t n) { return slopes(m, x, n); }
int fmi3UpdateDiscreteStates(Rig *m, flag *again, flag *end, flag *nominals, flag *states, flag *timed, double *next) { return update(m, again, end, timed, next); }
int fmi3DoStep(Rig *m, double time, double length, flag final, flag *event, flag *end, flag *early, double *reached) {
  int status = step(m, time, length);
  *end = ends(m);
  return status;
}
#endif
