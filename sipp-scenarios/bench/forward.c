/*
 * A minimal relay, as a baseline. It reads a packet on one leg's socket and sends it from the other's, with no checks.
 *
 *   forward CALLS LISTENER-PORT
 *
 * It prints each caller's port, and runs until it is stopped.
 */
#include <arpa/inet.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/socket.h>

static int open_port(int *port) {
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK, 0);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    if (bind(fd, (struct sockaddr *)&address, size) || getsockname(fd, (struct sockaddr *)&address, &size)) {
        perror("forward: bind");
        exit(1);
    }
    *port = ntohs(address.sin_port);
    return fd;
}

int main(int argc, char **argv) {
    if (argc != 3) return fputs("usage: forward CALLS LISTENER-PORT\n", stderr), 2;
    struct sockaddr_in listener = {
        .sin_family = AF_INET, .sin_port = htons(atoi(argv[2])), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int poller = epoll_create1(0), port;
    for (int i = 0; i < atoi(argv[1]); i++) {
        int out = open_port(&port), in = open_port(&port);
        epoll_ctl(poller, EPOLL_CTL_ADD, in, &(struct epoll_event){EPOLLIN, {.u64 = (uint64_t)in << 32 | out}});
        printf("%d\n", port);
    }
    fflush(stdout);
    for (;;) {
        struct epoll_event ready[1024];
        int count = epoll_wait(poller, ready, 1024, -1);
        for (int i = 0; i < count; i++) {
            char packet[2048];
            struct sockaddr_in source;
            socklen_t size = sizeof source;
            ssize_t length = recvfrom(ready[i].data.u64 >> 32, packet, sizeof packet, 0, (struct sockaddr *)&source, &size);
            if (length > 0) sendto((int)ready[i].data.u64, packet, length, 0, (struct sockaddr *)&listener, sizeof listener);
        }
    }
}
