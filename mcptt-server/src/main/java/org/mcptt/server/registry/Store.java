package org.mcptt.server.registry;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Keeps enrolments across restarts. */
public interface Store {
    /** Keeps nothing. */
    Store NONE = new Store() {
        @Override
        public List<Enrolment> load() {
            return List.of();
        }

        @Override
        public CompletableFuture<?> save(Enrolment enrolment) {
            return CompletableFuture.completedFuture(true);
        }
    };

    List<Enrolment> load();

    /** Must not block, and must keep the order of calls. An enrolment without registrations is to be deleted. */
    CompletableFuture<?> save(Enrolment enrolment);
}
