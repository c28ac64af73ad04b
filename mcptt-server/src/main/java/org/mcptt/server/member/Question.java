package org.mcptt.server.member;

import org.mcptt.server.state.WireName;

/** A record that one member sends to others. It and its answer are messages of {@code cluster.proto}. */
public interface Question<A> {

    /** An answer that says no more than that. */
    @WireName("QuestionReply")
    record Reply(boolean yes) {}

    /** A question that is answered with a {@link Reply}. */
    interface Closed extends Question<Reply> {

        @Override
        default Class<Reply> answeredBy() {
            return Reply.class;
        }
    }

    Class<A> answeredBy();
}
