/* A node of a dqlite cluster, with ochull on each of its connections. See docs/replication.md.
 *
 *     dqlite_node ID ADDRESS FOLDER [LEADER]
 *
 * Node 1 founds the cluster. Any other names the LEADER on its first start, to join as a voter. */
#define _POSIX_C_SOURCE 200809L /* NOLINT: the standard's own name */

#include <dqlite.h>
#include <netdb.h>
#include <ochull.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* libdqlite has no client, so joining speaks its wire protocol: little-endian words of 8 bytes. */
enum { WORD = 8, PROTOCOL = 1, REQUEST_ADD = 12, REQUEST_ASSIGN = 13, RESPONSE_EMPTY = 8 };
enum { LONGEST_ADDRESS = 255 };

static bool send_word(int peer, uint64_t word) {
  unsigned char bytes[WORD];
  for (int i = 0; i < WORD; i++) {
    bytes[i] = (unsigned char)(word >> (8 * i));
  }
  return send(peer, bytes, WORD, MSG_NOSIGNAL) == WORD;
}

/* Sends a node's id and then `text`, padded with zeros to whole words. */
static bool request(int peer, uint64_t type, dqlite_node_id id, const char *text) {
  char body[LONGEST_ADDRESS + 1] = {0};
  const size_t words = strlen(text) / WORD + 1;
  unsigned char response[2 * WORD];
  return snprintf(body, sizeof body, "%s", text) <= LONGEST_ADDRESS &&
         send_word(peer, type << 32 | (1 + words)) && send_word(peer, id) &&
         send(peer, body, words * WORD, MSG_NOSIGNAL) == (ssize_t)(words * WORD) &&
         recv(peer, response, sizeof response, MSG_WAITALL) == sizeof response &&
         response[4] == RESPONSE_EMPTY;
}

static bool join(const char *leader, dqlite_node_id id, const char *address) {
  const struct addrinfo hints = {.ai_family = AF_INET, .ai_socktype = SOCK_STREAM};
  struct addrinfo *found = NULL;
  char host[LONGEST_ADDRESS + 1];
  char port[6];
  if (sscanf(leader, "%255[^:]:%5s", host, port) != 2 || getaddrinfo(host, port, &hints, &found)) {
    return false;
  }
  const char *voter = ""; /* role 0, as one word of zeros */
  const int peer = socket(AF_INET, SOCK_STREAM, 0);
  const bool joined = peer >= 0 && connect(peer, found->ai_addr, found->ai_addrlen) == 0 &&
                      send_word(peer, PROTOCOL) && request(peer, REQUEST_ADD, id, address) &&
                      request(peer, REQUEST_ASSIGN, id, voter);
  if (peer >= 0) {
    close(peer);
  }
  freeaddrinfo(found);
  return joined;
}

static int fail(const char *what, const char *detail) {
  fprintf(stderr, "dqlite_node: %s %s\n", what, detail);
  return 1;
}

int main(int argc, char **argv) {
  const dqlite_node_id id = argc == 4 || argc == 5 ? strtoull(argv[1], NULL, 10) : 0;
  if (id == 0) {
    return fail("expected", "ID ADDRESS FOLDER [LEADER], with an ID from 1");
  }
  const char *address = argv[2];

  /* All that ochull needs: dqlite opens its connections after this. */
  if (sqlite3_auto_extension((void (*)(void))sqlite3_ochull_init) != SQLITE_OK) {
    return fail("cannot register", "ochull");
  }

  sigset_t stop;
  sigemptyset(&stop);
  sigaddset(&stop, SIGINT);
  sigaddset(&stop, SIGTERM);
  sigprocmask(SIG_BLOCK, &stop, NULL);
  signal(SIGPIPE, SIG_IGN);

  dqlite_node *node = NULL;
  if (dqlite_node_create(id, address, argv[3], &node) != 0) {
    return fail("cannot make a node in", argv[3]);
  }
  if (dqlite_node_set_bind_address(node, address) != 0) {
    return fail("cannot listen on", address);
  }
  if (dqlite_node_start(node) != 0) {
    return fail("cannot start:", dqlite_node_errmsg(node));
  }
  if (argc == 5 && !join(argv[4], id, address)) {
    return fail("cannot join through", argv[4]);
  }
  puts("ready");
  fflush(stdout);

  int received = 0;
  sigwait(&stop, &received);
  const int status = dqlite_node_stop(node);
  dqlite_node_destroy(node);
  return status;
}
