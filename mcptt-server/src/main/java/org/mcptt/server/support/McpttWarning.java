package org.mcptt.server.support;

import java.util.Optional;
import org.mcptt.sip.message.SipResponse;

/** The MCPTT warning codes and texts of TS 24.379 4.4, each with the SIP status that it is sent with. */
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
    INFO_PENDING(200, 149, "SIP INFO request pending"),
    CONTRADICTION(403, 150, "invalid combinations of data received in MIME body"),
    NO_CALL_BACK(403, 151, "user not authorised to make a private call call-back request"),
    NO_CALL_BACK_CANCEL(403, 152, "user not authorised to make a private call call-back cancel request"),
    NONE_OF_THESE_CALLEES(
            403, 153, "user not authorised to call any of the users requested in the first-to-answer call"),
    NO_FIRST_TO_ANSWER(403, 156, "user not authorised to originate a first-to-answer call"),
    NO_REMOTE_CALL(403, 158, "user not authorised to request a remotely initiated private call"),
    NOT_THIS_CALLER(403, 159, "user not authorised to be called by this originating user"),
    TOO_MANY_AUTHORISATIONS(486, 164, "maximum number of service authorizations reached"),
    NO_TRANSFER(403, 170, "user not authorised to make a private call transfer request"),
    NOT_TO_THIS_ALIAS(403, 171, "functional alias not allowed to call this particular functional alias"),
    NOT_FROM_THIS_ALIAS(403, 172, "functional alias not allowed to be called from this functional alias"),
    NO_FORWARDING(403, 173, "user not authorised to make a private call forwarding request"),
    TOO_MANY_FORWARDINGS(403, 174, "maximum number of allowed forwardings exceeded"),
    FORWARDED(480, 175, "call is forwarded"),
    NOT_THIS_ALIAS(403, 201, "user not authorized to change the functional alias status");

    private final int status;
    private final int code;
    private final String text;

    McpttWarning(int status, int code, String text) {
        this.status = status;
        this.code = code;
        this.text = text;
    }

    /** Returns the refusal to throw. {@code reason} is for the operator, and the peer never sees it. */
    public Refusal because(String reason) {
        return new Refusal(reason, this::response);
    }

    public SipResponse response(String agent) {
        return SipResponse.of(status).withWarning(agent, code + " " + text);
    }

    public boolean isIn(SipResponse response) {
        return response.status() == status
                && response.warnings().stream()
                        .anyMatch(warning -> warning.mcpttCode().equals(Optional.of(code)));
    }

    /** Formats the response's status and MCPTT warning code, such as {@code 403/107}. */
    public static String statusOf(SipResponse response) {
        return response.status()
                + response.warnings().stream()
                        .flatMap(warning -> warning.mcpttCode().stream())
                        .findFirst()
                        .map(number -> "/" + number)
                        .orElse("");
    }
}
