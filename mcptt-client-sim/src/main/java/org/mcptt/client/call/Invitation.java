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

/** A call that has come, before the handset takes it. Services may add to what is shown, and to what is done. */
public final class Invitation {
    final Set<Call> overridden = new HashSet<>();
    final List<Consumer<Call>> taken = new ArrayList<>();
    McpttInfo answer = McpttInfo.EMPTY;
    /** Our tag, if the call is to have a dialog of its own. */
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

    /** One that came without SIP. */
    public Invitation(String caller, boolean floorControl) {
        this.caller = caller;
        this.request = null;
        this.info = McpttInfo.EMPTY;
        this.floorControl = floorControl;
        this.mode = AnswerMode.AUTOMATIC;
    }

    /** {@code usual} holds if the request asks for no mode. Throws {@link BadMessageException} if it is unreadable. */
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

    /** Whether its Replaces header names this dialog (RFC 3891 3). */
    public boolean replaces(Dialog dialog) {
        return request()
                .flatMap(invite -> invite.header("Replaces"))
                .filter(value -> Syntax.withoutParameters(value).equals(dialog.callId()))
                .map(Parameters::of)
                .filter(tags -> tags.get("to-tag").equals(Optional.of(dialog.localTag()))
                        && tags.get("from-tag").equals(Optional.of(dialog.remoteTag())))
                .isPresent();
    }

    /** What a later call's Replaces header must say to take this one's place. Empty without a dialog of its own. */
    public Optional<String> replacesValue() {
        return request()
                .filter(invite -> localTag != null)
                .map(invite -> invite.callId() + ";to-tag=" + localTag + ";from-tag="
                        + invite.from().tag());
    }

    /** Adds to the mcptt-info of our 200. */
    public void answerWith(Element element, String value) {
        answer = answer.with(element, value);
    }

    /** Without this, a call with a Replaces header gets 481. */
    public void allowReplaces() {
        replacesUnknown = false;
    }

    /** Adds a detail to the {@code incoming} event, unless the value is null. */
    public void show(String key, @Nullable Object value) {
        details = details.with(key, value);
    }

    public void commence(AnswerMode how) {
        mode = how;
        forced = false;
    }

    /** That call does not make the handset busy for this one. */
    public void override(Call call) {
        overridden.add(call);
    }

    /** Runs if the handset takes the call, before the user hears of it. */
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
