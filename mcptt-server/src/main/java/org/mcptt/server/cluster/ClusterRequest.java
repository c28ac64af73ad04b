package org.mcptt.server.cluster;

import org.mcptt.server.support.WireName;

/** A record that one member sends to others. It and its answer are messages of {@code cluster.proto}. */
public interface ClusterRequest<A> {

    /** An answer that says no more than that. */
    @WireName("QuestionReply")
    record Reply(boolean yes) {}

    /** A question that is answered with a {@link Reply}. */
    interface YesNo extends ClusterRequest<Reply> {

        @Override
        default Class<Reply> responseType() {
            return Reply.class;
        }
    }

    Class<A> responseType();
}
