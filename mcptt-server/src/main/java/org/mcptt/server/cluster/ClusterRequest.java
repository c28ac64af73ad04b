package org.mcptt.server.cluster;

import org.mcptt.server.support.WireName;

/**
 * An RPC request from one member to another. The request and its response are records, each with a message in
 * {@code cluster.proto}.
 */
public interface ClusterRequest<A> {

    /** A response that is only yes or no. */
    @WireName("QuestionReply")
    record Reply(boolean yes) {}

    /** A request whose response is a {@link Reply}. */
    interface YesNo extends ClusterRequest<Reply> {

        @Override
        default Class<Reply> responseType() {
            return Reply.class;
        }
    }

    Class<A> responseType();
}
