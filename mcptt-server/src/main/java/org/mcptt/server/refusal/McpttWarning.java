package org.mcptt.server.refusal;

import org.mcptt.sip.message.SipResponse;

/** TS 24.379 4.4, each with the status that it comes with. */
public enum McpttWarning {
    FUNCTION_NOT_ALLOWED(403, 100, "function not allowed due to local policy"),
    AUTHORISATION_FAILED(403, 101, "service authorisation failed"),
    NO_FOCUS(403, 104, "isfocus not assigned"),
    NO_PRIVATE_CALLS(403, 107, "user not authorised to make private calls"),
    DECLINED(480, 110, "user declined the call invitation"),
    TOO_MANY_CALLS(486, 124, "maximum number of private calls reached"),
    NO_AUTOMATIC(403, 125, "user not authorised to make private call with automatic commencement"),
    NO_MANUAL(403, 126, "user not authorised to make private call with manual commencement"),
    NOT_TO_BE_CALLED(403, 127, "user not authorised to be called in private call"),
    CANNOT_DECRYPT(403, 140, "unable to decrypt XML content"),
    UNKNOWN_USER(404, 141, "user unknown to the participating function"),
    NO_FORCING(403, 143, "not authorised to force auto answer"),
    NOT_THIS_CALLEE(403, 144, "user not authorised to call this particular user"),
    NO_CALLED_PARTY(403, 145, "unable to determine called party"),
    NO_SETTING(480, 146, "T-PF unable to determine the service settings for the called user"),
    NOT_THIS_CALLER(403, 159, "user not authorised to be called by this originating user"),
    TOO_MANY_AUTHORISATIONS(486, 164, "maximum number of service authorizations reached");

    private final int status;
    private final int code;
    private final String text;

    McpttWarning(int status, int code, String text) {
        this.status = status;
        this.code = code;
        this.text = text;
    }

    /** The refusal to throw; {@code reason} is for the operator, and the peer never sees it. */
    public Refusal because(String reason) {
        return new Refusal(reason, this::response);
    }

    public SipResponse response(String agent) {
        return SipResponse.of(status).withWarning(agent, code + " " + text);
    }
}
