/*
 * Generates the handsets' media for many calls. Each call has one talker, who sends 50 RTP packets a second. Packets go
 * out in batches a millisecond apart. At the start of each turn, a Floor Release and a Floor Request replace two packets.
 *
 *   streams FIRST-PORT SECONDS TURN-SECONDS < calls
 *
 * Each line of the input has the relay's speech and floor ports for one caller. The talkers' speech, the talkers' floor, the
 * listeners' speech and the listeners' floor are at FIRST-PORT, +2, +4 and +6. It prints "start" and "stop" around the
 * measured time, and then the results. Arrivals are timed by the kernel, so this program's own delays do not count.
 */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>

enum { MAX_CALLS = 10000, BATCH = 64, PACKET = 75, PTIME_MS = 20, LEAD_MS = 2000, TAIL_MS = 500 };
enum { FLOOR_REQUEST = 0, FLOOR_GRANTED = 1, FLOOR_RELEASE = 4 };

struct call {
    struct sockaddr_in speech, floor;
    uint16_t sequence;
};

struct delays {
    float *micros;
    long count, room;
};

static struct call calls[MAX_CALLS];
static int64_t requested_at[1 << 16]; /* indexed by the relay's floor port; 0 if no measured request is waiting */
static struct delays speech_delays, grant_delays;

static int64_t nanos(struct timespec time) { return time.tv_sec * 1000000000LL + time.tv_nsec; }

static int64_t now(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return nanos(time);
}

static struct sockaddr_in loopback(int port) {
    return (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
}

static int open_port(int port) {
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK, 0), on = 1, size = 4 << 20;
    struct sockaddr_in address = loopback(port);
    setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &size, sizeof size);
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &size, sizeof size);
    setsockopt(fd, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof on);
    if (bind(fd, (struct sockaddr *)&address, sizeof address)) {
        perror("streams: bind");
        exit(1);
    }
    return fd;
}

static void note(struct delays *delays, int64_t delay) {
    if (delays->count == delays->room) {
        delays->room = 2 * delays->room + (1 << 20);
        delays->micros = realloc(delays->micros, delays->room * sizeof(float));
    }
    delays->micros[delays->count++] = delay / 1000.0f;
}

static int ascending(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static void print(const char *name, long sent, struct delays *delays) {
    long n = delays->count;
    if (n) qsort(delays->micros, n, sizeof(float), ascending);
    printf("%s %ld %ld %.0f %.0f\n", name, sent, n, n ? delays->micros[n / 2] : 0, n ? delays->micros[n * 99 / 100] : 0);
}

static void on_speech(const uint8_t *packet, int length, int port, int64_t arrived) {
    int64_t sent;
    (void)port;
    memcpy(&sent, packet + 16, sizeof sent);
    if (length == PACKET && sent) note(&speech_delays, arrived - sent);
}

static void on_floor(const uint8_t *packet, int length, int port, int64_t arrived) {
    if (length >= 12 && (packet[0] & 15) == FLOOR_GRANTED && requested_at[port]) {
        note(&grant_delays, arrived - requested_at[port]);
        requested_at[port] = 0;
    }
}

static void drain(int fd, void (*each)(const uint8_t *, int, int, int64_t)) {
    static uint8_t packets[BATCH][256];
    static _Alignas(struct cmsghdr) char stamps[BATCH][CMSG_SPACE(sizeof(struct timespec))];
    static struct sockaddr_in sources[BATCH];
    static struct iovec parts[BATCH];
    static struct mmsghdr messages[BATCH];
    for (int got = BATCH; got == BATCH;) {
        for (int i = 0; i < BATCH; i++) {
            parts[i] = (struct iovec){packets[i], sizeof packets[i]};
            messages[i].msg_hdr = (struct msghdr){&sources[i], sizeof sources[i], &parts[i], 1, stamps[i], sizeof stamps[i], 0};
        }
        got = recvmmsg(fd, messages, BATCH, 0, NULL);
        for (int i = 0; each && i < got; i++) {
            struct timespec arrived;
            memcpy(&arrived, CMSG_DATA(CMSG_FIRSTHDR(&messages[i].msg_hdr)), sizeof arrived);
            each(packets[i], messages[i].msg_len, ntohs(sources[i].sin_port), nanos(arrived));
        }
    }
}

static void send_floor(int fd, int index, int type) {
    uint32_t packet[] = {htonl(0x80cc0002 | type << 24), htonl(index + 1), htonl(0x4d435054)};
    sendto(fd, packet, sizeof packet, 0, (struct sockaddr *)&calls[index].floor, sizeof calls[index].floor);
}

static void send_speech(int fd, int index, uint32_t frame, int64_t stamp) {
    uint32_t header[] = {htonl(0x80600000 | calls[index].sequence++), htonl(frame * 320), htonl(index + 1)};
    uint8_t packet[PACKET] = {[12] = 0xf4};
    memcpy(packet, header, sizeof header);
    memcpy(packet + 16, &stamp, sizeof stamp);
    sendto(fd, packet, sizeof packet, 0, (struct sockaddr *)&calls[index].speech, sizeof calls[index].speech);
}

int main(int argc, char **argv) {
    if (argc != 4) return fputs("usage: streams FIRST-PORT SECONDS TURN-SECONDS < calls\n", stderr), 2;
    int first = atoi(argv[1]), end_ms = LEAD_MS + atoi(argv[2]) * 1000, turn = atoi(argv[3]) * 1000 / PTIME_MS, count = 0;
    int talkers = open_port(first), talkers_floor = open_port(first + 2);
    int listeners = open_port(first + 4), listeners_floor = open_port(first + 6);
    for (int speech, floor; count < MAX_CALLS && scanf("%d %d", &speech, &floor) == 2; count++)
        calls[count] = (struct call){loopback(speech), loopback(floor), 0};
    setvbuf(stdout, NULL, _IOLBF, 0);

    long packets = 0, requests = 0;
    int64_t origin = now(CLOCK_MONOTONIC), busy = 0;
    for (int ms = 0; ms < end_ms + TAIL_MS; ms++) {
        int64_t due = origin + ms * 1000000LL;
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){due / 1000000000, due % 1000000000}, NULL);
        if (ms == LEAD_MS || ms == end_ms) {
            puts(ms == LEAD_MS ? "start" : "stop");
            busy = now(CLOCK_PROCESS_CPUTIME_ID) - busy;
        }
        for (int i = ms % PTIME_MS; ms < end_ms && i < count; i += PTIME_MS) {
            /* The calls' first turns are staggered over a second, and later ones over the length of a turn. */
            int frame = ms / PTIME_MS - i * 50 / count, measured = ms >= LEAD_MS;
            int in_turn = frame < 2 ? frame : !measured || !turn ? 2 : (ms / PTIME_MS - LEAD_MS / PTIME_MS + turn - i * (turn - 2) / count) % turn;
            if (in_turn == 0) {
                send_floor(talkers_floor, i, FLOOR_RELEASE);
            } else if (in_turn == 1) {
                requests += measured;
                requested_at[ntohs(calls[i].floor.sin_port)] = measured ? now(CLOCK_REALTIME) : 0;
                send_floor(talkers_floor, i, FLOOR_REQUEST);
            } else if (in_turn > 1) {
                packets += measured;
                send_speech(talkers, i, frame, measured ? now(CLOCK_REALTIME) : 0);
            }
        }
        drain(listeners, on_speech);
        if (ms % 10 == 0) {
            drain(talkers_floor, on_floor);
            drain(listeners_floor, NULL);
        }
    }
    print("speech", packets, &speech_delays);
    print("grants", requests, &grant_delays);
    printf("busy %.3f\n", busy / 1e6 / (end_ms - LEAD_MS));
    return 0;
}
