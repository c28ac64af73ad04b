package org.mcptt.server.cluster.failover;

import org.jspecify.annotations.Nullable;
import org.mcptt.server.cluster.Member;
import org.mcptt.server.cluster.NodeLoad;

/** Holds the status that this member reports in its heartbeats. Thread-safe. */
final class LocalMember {

    private final String name;
    private final String version;
    private volatile @Nullable NodeLoad load;
    private volatile boolean left;
    volatile boolean draining;
    volatile String users = "";

    LocalMember(String name, String version) {
        this.name = name;
        this.version = version;
    }

    void start(NodeLoad started) {
        load = started;
    }

    void leave() {
        left = true;
    }

    Member describe() {
        NodeLoad current = load;
        if (current == null) {
            return new Member(name, version, left ? Member.State.MISSING : Member.State.STARTING, users, 0, 0);
        }
        Member.State state = left ? Member.State.MISSING : draining ? Member.State.DRAINING : Member.State.SERVING;
        return new Member(name, version, state, users, current.calls(), current.emergencies());
    }
}
