/**
 * The C that calls MPI. MPI libraries share an API but not an ABI, so it is compiled against the one that is installed.
 */
export const mpiSource = /* c */ `
#include <errno.h>
#include <limits.h>
#include <mpi.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* One for each thread. C owns the buffer, since a message may still be under way after its thread has failed. */
typedef struct {
  double *buffer;
  MPI_Request *requests;
  int *sources, receives, sends;
  long long posted;
} Channel;

/* What a rank tells every other when its threads have ended: where it failed, and how many messages it sent. */
typedef struct { long long failedAt, sent; } Farewell;

static int rank, ranks, threads, farewellCount;
static MPI_Comm payloads, notices;
static Channel *channels;
static long long *sent, *expected, *owed, firstFailure;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void *zeros(size_t count, size_t size) {
  void *memory = calloc(count + 1, size);
  if (memory) return memory;
  fprintf(stderr, "Rank %d is out of memory. Use more machines, or a smaller grid.\\n", rank);
  MPI_Abort(MPI_COMM_WORLD, 1);
  return NULL;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

/* The process id of each rank on this machine, and 0 for the rest. */
static int *neighbours;

void oa_watch(int *ids) {
  neighbours = memcpy(zeros(ranks, sizeof *ids), ids, ranks * sizeof *ids);
}

/* srun may leave ranks waiting for ever for one that was killed. If the launcher has not acted in 3 s, abort. */
static void abortIfRankIsLost(void) {
  static double lastLook, firstMissed;
  pthread_mutex_lock(&lock);
  if (neighbours && now() - lastLook > 1) {
    lastLook = now();
    for (int peer = 0; peer < ranks; peer++) {
      if (!neighbours[peer] || kill(neighbours[peer], 0) == 0 || errno != ESRCH) continue;
      if (!firstMissed) firstMissed = lastLook;
      if (lastLook - firstMissed < 3) break;
      fprintf(stderr, "Rank %d has died, so the run ends. --resume goes on from the last checkpoint.\\n", peer);
      MPI_Abort(MPI_COMM_WORLD, 1);
    }
  }
  pthread_mutex_unlock(&lock);
}

/* The blocking calls of MPI spin, which starves the awaited rank where there are more ranks than cores. */
static void idle(double since) {
  double waited = now() - since;
  if (waited > 1) abortIfRankIsLost();
  if (waited > 5e-3) nanosleep(&(struct timespec){0, 50000}, NULL);
  else if (waited > 2e-5) sched_yield();
}

static void await(MPI_Request *request) {
  int done;
  for (double since = now(); MPI_Test(request, &done, MPI_STATUS_IGNORE), !done;) idle(since);
}

/*
 * MPICH on UCX over TCP waits here for a reply from each rank that it has written to, and stops replying once it has
 * its own. So every pair writes both ways, and no rank begins while another is still inside an earlier call.
 */
static void finalize(void) {
  static char version[MPI_MAX_LIBRARY_VERSION_STRING];
  int length;
  MPI_Get_library_version(version, &length);
  if (strstr(version, "ch4:ucx")) {
    for (int step = 1, heard; step < ranks; step++) {
      int to = (rank + step) % ranks, from = (rank + ranks - step) % ranks;
      MPI_Sendrecv(&step, 1, MPI_INT, to, 0, &heard, 1, MPI_INT, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }
    MPI_Barrier(MPI_COMM_WORLD);
    struct timespec left = {0, 100000000};
    while (nanosleep(&left, &left)) continue;
  }
  MPI_Finalize();
}

/*
 * MPI_Init waits for ever for a rank that never comes, so it gets a thread of its own and the caller stays free to give
 * up. MPI must be ended by the thread that started it, which sleeps until then.
 */
static pthread_t owner;
static pthread_cond_t endIsDue = PTHREAD_COND_INITIALIZER;
static int threadLevel, hasStarted, isEnding;

static void *ownMpi(void *unused) {
  MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &threadLevel);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  MPI_Comm_dup(MPI_COMM_WORLD, &payloads);
  MPI_Comm_dup(MPI_COMM_WORLD, &notices);
  pthread_mutex_lock(&lock);
  hasStarted = 1;
  while (!isEnding) pthread_cond_wait(&endIsDue, &lock);
  pthread_mutex_unlock(&lock);
  finalize();
  return unused;
}

int oa_start(void) {
  return pthread_create(&owner, NULL, ownMpi, NULL);
}

/* Once MPI has started, gives the rank, their number, and whether threads may take turns at calling MPI. */
int oa_has_started(int *world) {
  pthread_mutex_lock(&lock);
  int answer = hasStarted;
  if (answer) world[0] = rank, world[1] = ranks, world[2] = threadLevel >= MPI_THREAD_SERIALIZED;
  pthread_mutex_unlock(&lock);
  return answer;
}

void oa_end(void) {
  pthread_mutex_lock(&lock);
  isEnding = 1;
  pthread_cond_signal(&endIsDue);
  pthread_mutex_unlock(&lock);
  pthread_join(owner, NULL);
}

void oa_quit(int code) {
  _exit(code);
}

void oa_share_lengths(int length, int *lengths) {
  MPI_Request request;
  MPI_Iallgather(&length, 1, MPI_INT, lengths, 1, MPI_INT, MPI_COMM_WORLD, &request);
  await(&request);
}

void oa_share(void *mine, void *all, int *lengths, int *starts) {
  MPI_Request request;
  MPI_Iallgatherv(mine, lengths[rank], MPI_BYTE, all, lengths, starts, MPI_BYTE, MPI_COMM_WORLD, &request);
  await(&request);
}

void oa_open(int count) {
  threads = count, farewellCount = 0, firstFailure = LLONG_MAX;
  channels = zeros(threads, sizeof *channels);
  for (int n = 0; n < threads; n++) {
    channels[n].requests = zeros(2 * ranks * threads, sizeof(MPI_Request));
    channels[n].sources = zeros(ranks * threads, sizeof(int));
  }
  sent = zeros(ranks, sizeof *sent), expected = zeros(ranks, sizeof *expected), owed = zeros(ranks, sizeof *owed);
}

void *oa_reserve(int thread, double doubles) {
  free(channels[thread].buffer);
  return channels[thread].buffer = malloc(sizeof(double) * (size_t)doubles);
}

/* Each message is a worker and a length. They lie end to end in the buffer, those to be received first. */
void oa_post(int thread, int *messages, int receives, int sends) {
  Channel *channel = channels + thread;
  double *data = channel->buffer;
  pthread_mutex_lock(&lock);
  channel->receives = receives, channel->sends = sends, channel->posted++;
  for (int n = 0; n < receives + sends; n++) {
    int peer = messages[2 * n] / threads, theirs = messages[2 * n] % threads, length = messages[2 * n + 1];
    MPI_Request *request = channel->requests + n;
    if (n < receives) MPI_Irecv(data, length, MPI_DOUBLE, peer, theirs * threads + thread, payloads, request);
    else MPI_Isend(data, length, MPI_DOUBLE, peer, thread * threads + theirs, payloads, request);
    if (n < receives) expected[channel->sources[n] = peer]++;
    else sent[peer]++;
    data += length;
  }
  pthread_mutex_unlock(&lock);
}

static void hearFarewell(void) {
  int found;
  MPI_Status status;
  Farewell farewell;
  MPI_Iprobe(MPI_ANY_SOURCE, 0, notices, &found, &status);
  if (!found) return;
  MPI_Recv(&farewell, 2, MPI_LONG_LONG, status.MPI_SOURCE, 0, notices, MPI_STATUS_IGNORE);
  if (farewell.failedAt < firstFailure) firstFailure = farewell.failedAt;
  owed[status.MPI_SOURCE] = farewell.sent;
  farewellCount++;
}

/* 1 once the exchange is complete, -1 if a rank failed before it got there, and 0 until then. */
int oa_poll(int thread) {
  Channel *channel = channels + thread;
  int done;
  pthread_mutex_lock(&lock);
  MPI_Testall(channel->receives + channel->sends, channel->requests, &done, MPI_STATUSES_IGNORE);
  if (!done) hearFarewell();
  int state = channel->posted > firstFailure ? -1 : done != 0;
  pthread_mutex_unlock(&lock);
  return state;
}

int oa_wait(int thread) {
  int state;
  for (double since = now(); !(state = oa_poll(thread));) idle(since);
  return state;
}

/* MPI may be finalised only with no message under way, so those of a broken exchange are cancelled or taken in. */
static void drain(void) {
  for (Channel *channel = channels; channel < channels + threads; channel++) {
    for (int n = 0; n < channel->receives; n++) {
      if (channel->requests[n] == MPI_REQUEST_NULL) continue;
      int wasCancelled;
      MPI_Status status;
      MPI_Cancel(channel->requests + n);
      MPI_Wait(channel->requests + n, &status);
      MPI_Test_cancelled(&status, &wasCancelled);
      if (wasCancelled) expected[channel->sources[n]]--;
    }
  }
  for (int peer = 0; peer < ranks; peer++) {
    for (long long left = owed[peer] - expected[peer]; left > 0; left--) {
      int length;
      MPI_Status status;
      MPI_Probe(peer, MPI_ANY_TAG, payloads, &status);
      MPI_Get_count(&status, MPI_DOUBLE, &length);
      double *unwanted = zeros(length, sizeof *unwanted);
      MPI_Recv(unwanted, length, MPI_DOUBLE, peer, status.MPI_TAG, payloads, MPI_STATUS_IGNORE);
      free(unwanted);
    }
  }
  for (Channel *channel = channels; channel < channels + threads; channel++) {
    for (int n = 0; n < channel->sends; n++) await(channel->requests + channel->receives + n);
    free(channel->buffer), free(channel->requests), free(channel->sources);
  }
}

/* After this rank's threads have ended. Wakes any rank that still waits for it. Returns its count of exchanges. */
double oa_close(int hasFailed) {
  long long posted = LLONG_MAX;
  for (int n = 0; n < threads; n++) if (channels[n].posted < posted) posted = channels[n].posted;
  Farewell *farewells = zeros(ranks, sizeof *farewells);
  MPI_Request *requests = zeros(ranks, sizeof *requests);
  for (int peer = 0; peer < ranks; peer++) {
    farewells[peer] = (Farewell){hasFailed ? posted : LLONG_MAX, sent[peer]};
    MPI_Isend(farewells + peer, 2, MPI_LONG_LONG, peer, 0, notices, requests + peer);
  }
  for (double since = now(); hearFarewell(), farewellCount < ranks;) idle(since);
  for (int peer = 0; peer < ranks; peer++) await(requests + peer);
  drain();
  free(farewells), free(requests), free(channels), free(sent), free(expected), free(owed);
  return posted;
}
`;
