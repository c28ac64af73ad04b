package org.mcptt.client.call;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.McpttInfo.Element;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.sdp.Sdp;

/**
 * Describes an incoming call before the handset admits it. Services can add details to its event and change how it is
 * answered.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Invitation {
    final Set<Call> overridden = new HashSet<>();
    final List<Consumer<Call>> taken = new ArrayList<>();
    McpttInfo answer = McpttInfo.EMPTY;
    /** Holds the local dialog tag, if the call has its own dialog. */
    @Nullable
    String localTag;

    private final String caller;
    private final @Nullable SipRequest request;
    private final McpttInfo info;
    private final boolean floorControl;
    private Event details = Event.of(EventType.INCOMING);
    private boolean forced;
    private AnswerMode mode;
    private boolean replacesUnknown;

    /** Describes a call that arrived without SIP, as a Connect message on a pre-established session. */
    public Invitation(String caller, boolean floorControl) {
        this.caller = caller;
        this.request = null;
        this.info = McpttInfo.EMPTY;
        this.floorControl = floorControl;
        this.mode = AnswerMode.AUTOMATIC;
    }

    /**
     * Parses an INVITE. {@code defaultMode} applies if the request names no answer mode. Throws
     * {@link BadMessageException} if the request is malformed.
     */
    public Invitation(SipRequest request, AnswerMode defaultMode) {
        Bodies bodies = Bodies.of(request);
        Optional<AnswerMode> privileged = AnswerMode.of(request, "Priv-Answer-Mode");
        this.request = request;
        this.info = bodies.mcpttInfo();
        this.caller =
                info.get(Element.CALLING_USER_ID).orElse(request.from().uri().text());
        this.floorControl = bodies.sdp()
                .flatMap(Sdp::floorControl)
                .filter(stream -> !stream.floorParameters().noFloorControl())
                .isPresent();
        this.mode = privileged.or(() -> AnswerMode.of(request, "Answer-Mode")).orElse(defaultMode);
        this.forced = privileged.isPresent() && mode == AnswerMode.AUTOMATIC;
        this.replacesUnknown = request.header("Replaces").isPresent();
    }

    public String caller() {
        return caller;
    }

    public McpttInfo info() {
        return info;
    }

    public Optional<SipRequest> request() {
        return Optional.ofNullable(request);
    }

    /** Returns whether the Replaces header names this dialog (RFC 3891 3). */
    public boolean replaces(Dialog dialog) {
        return request()
                .flatMap(invite -> invite.header("Replaces"))
                .filter(value -> Syntax.withoutParameters(value).equals(dialog.callId()))
                .map(Parameters::of)
                .filter(tags -> tags.get("to-tag").equals(Optional.of(dialog.localTag()))
                        && tags.get("from-tag").equals(Optional.of(dialog.remoteTag())))
                .isPresent();
    }

    /**
     * Returns the Replaces value with which a later call can replace this one, or empty if this call has no dialog of
     * its own.
     */
    public Optional<String> replacesValue() {
        return request()
                .filter(invite -> localTag != null)
                .map(invite -> invite.callId() + ";to-tag=" + localTag + ";from-tag="
                        + invite.from().tag());
    }

    /** Adds an element to the mcptt-info body of the 200 response. */
    public void answerWith(Element element, String value) {
        answer = answer.with(element, value);
    }

    /** Accepts the Replaces header. Unless a service calls this, a request with that header gets 481. */
    public void allowReplaces() {
        replacesUnknown = false;
    }

    /** Adds a detail to the {@code incoming} event, unless the value is null. */
    public void show(String key, @Nullable Object value) {
        details = details.with(key, value);
    }

    /** Overrides the commencement mode that the request asked for. */
    public void commence(AnswerMode how) {
        mode = how;
        forced = false;
    }

    /** Excludes the given call from the busy check for this invitation. */
    public void override(Call call) {
        overridden.add(call);
    }

    /** Adds an action that runs if the handset admits the call, before the {@code incoming} event is emitted. */
    public void onTaken(Consumer<Call> action) {
        taken.add(action);
    }

    boolean replacesUnknown() {
        return replacesUnknown;
    }

    boolean isAutomatic() {
        return mode == AnswerMode.AUTOMATIC;
    }

    Event event() {
        return details.with("mode", forced ? "forced" : mode.settingValue()).with("floor", floorControl);
    }
}
