package org.mcptt.server.simulation;

/** The invariants that must hold in every run. */
enum Rule {
    SPEECH("speech passes only between the two parties of a call that the callee has accepted"),
    FLOOR("with floor control, at most one party is relayed"),
    FORMATS("each party only ever receives a format that it agreed to"),
    RIGHTS("no call connects without its rights, and no handset answers by itself against the decision table"),
    REGISTERED("a registered user stays known, whichever contacts change and whichever identity is asserted"),
    WINNER("a first-to-answer call has at most one winner"),
    ANSWERS("every INVITE gets exactly one final answer and one record"),
    REMAINS("in the end no call, timer, port or busy mark remains"),
    ERRORS("the server neither throws nor logs an error");

    final String text;

    Rule(String text) {
        this.text = text;
    }
}
