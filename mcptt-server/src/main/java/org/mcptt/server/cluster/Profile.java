package org.mcptt.server.cluster;

import org.jspecify.annotations.Nullable;
import org.mcptt.server.member.Member;
import org.mcptt.server.member.Work;

/** What this member says of itself. For all threads. */
final class Profile {

    private final String name;
    private final String version;
    private volatile @Nullable Work work;
    private volatile boolean left;
    volatile boolean draining;
    volatile String users = "";

    Profile(String name, String version) {
        this.name = name;
        this.version = version;
    }

    void start(Work started) {
        work = started;
    }

    void leave() {
        left = true;
    }

    Member describe() {
        Work doing = work;
        if (doing == null) {
            return new Member(name, version, left ? Member.State.MISSING : Member.State.STARTING, users, 0, 0);
        }
        Member.State state = left ? Member.State.MISSING : draining ? Member.State.DRAINING : Member.State.SERVING;
        return new Member(name, version, state, users, doing.calls(), doing.emergencies());
    }
}
