package org.mcptt.server.simulation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/**
 * Bugs to inject into the real code, one at a time, to show that the simulation detects them. Each replaces one piece
 * of source text, and must violate its {@link Rule}.
 */
enum Fault {
    SILENCE_COUNTS_AS_ACCEPTANCE(
            Rule.SPEECH, "server/service/preestablished/SessionLeg", "code.isEmpty() && !answeredBySip", "false"),
    EARLY_MEDIA_IS_RELAYED(
            Rule.SPEECH,
            "server/sip/leg/OutgoingLeg",
            "context.progress(response);",
            "org.mcptt.sip.body.Bodies.readableSdp(response).ifPresent(early -> {"
                    + " context.callMedia().answerToCaller(early, true); context.callMedia().start(); });"),
    MEDIA_FROM_ANY_ADDRESS(
            Rule.SPEECH,
            "floor/relay/PeerAddress",
            "!sameHost(source, signalled) && !sameHost(source, learned)",
            "false"),
    RELAY_OUTLIVES_ITS_CALL(Rule.SPEECH, "server/media/CallMedia", "path.close();", ""),
    SPEECH_WITHOUT_THE_FLOOR(
            Rule.FLOOR, "floor/relay/Forwarder", "speech && !floor.speech(from.party, ssrc, nowNs)", "false"),
    LAST_WORDS_OVER_THE_NEXT_TALKER(Rule.FLOOR, "floor/server/ParticipantInterface", "idle && released;", "true;"),
    AMR_PACKINGS_ARE_ONE_FORMAT(Rule.FORMATS, "server/media/Formats", "if (!isAmr(codec)) {", "if (codec != null) {"),
    ANSWER_CHANGES_ONE_LEG(Rule.FORMATS, "server/call/SessionModifier", "offerAnswer().isOutOfDate(party)", "false"),
    REMOVAL_TAKES_THE_WHOLE_DEVICE(
            Rule.REGISTERED,
            "server/identity/registry/ContactUpdate",
            "removal.isSameContactAs(one)",
            "removal.replaces(one)"),
    SET_IS_IGNORED(
            Rule.REGISTERED, "server/identity/registry/ImplicitSetIndex", "setsOfIdentity.get(identity)", "null"),
    CALLEES_LIST_IGNORED(Rule.RIGHTS, "server/call/setup/CallRights", "!callee.mayBeCalledBy().isEmpty()", "false"),
    ANYONE_MAY_FORCE(
            Rule.RIGHTS,
            "server/call/setup/OriginatingParticipatingFunction",
            "request.requestedMode() == CommencementMode.FORCED",
            "false"),
    AUTOMATIC_WITHOUT_A_SETTING(Rule.RIGHTS, "server/call/CommencementMode", ".orElse(MANUAL)", ".orElse(AUTOMATIC)"),
    SESSION_IS_NOT_RUNG(
            Rule.RIGHTS,
            "server/service/preestablished/CalledLeg",
            "!context.decision().commencement().rings()",
            "true"),
    PERMIT_IS_NOT_USED_UP(
            Rule.RIGHTS,
            "server/call/setup/OneTimeAuthorisations",
            "&& byUser.replace(userId, authorisation, null).isPresent()",
            ""),
    RELOAD_ENDS_NO_CALL(Rule.RIGHTS, "server/admin/UserReload", "Optional.of(refusal.reason())", "Optional.empty()"),
    LOSERS_GO_ON_RINGING(
            Rule.WINNER, "server/service/firsttoanswer/ParallelForkLeg", "releaseRinging(NOT_SELECTED);", ""),
    CROSSING_ANSWER_IS_KEPT(
            Rule.WINNER,
            "sip/dialog/OutgoingInvite",
            "context.send(lateBye.apply(context.next(\"BYE\")), ignored -> {});",
            ""),
    REFUSAL_HAS_NO_RECORD(
            Rule.ANSWERS, "server/sip/CallSetup", "caller.release(cause);", "caller.release(cause); return;"),
    CALLER_IS_LEFT_WAITING(
            Rule.ANSWERS, "server/sip/leg/IncomingLeg", "requireNonNull(invite).reject(cause.response());", ""),
    LATE_COPY_IS_A_NEW_CALL(
            Rule.ANSWERS,
            "sip/transaction/ServerTransaction",
            "endpoint.transactions.keepAccepted(running.getTransactionId(), this);",
            "release();"),
    BUSY_MARK_STAYS(Rule.REMAINS, "server/sip/leg/LegContext", "slot.ifPresent(CallSlot::free);", ""),
    TIMER_STAYS(Rule.REMAINS, "server/service/preestablished/PreEstablishedSession", "silenceTimer.cancel();", ""),
    PORTS_STAY(Rule.REMAINS, "floor/relay/Relay", "callee.close(nowNs);", ""),
    VANISHED_HANDSET_KEEPS_ITS_CALL(Rule.REMAINS, "server/call/Call", "leg(party).probe();", ""),
    BUG_IS_ONLY_LOGGED(
            Rule.ERRORS,
            "server/service/callback/CallBackService",
            "return next.relay(request);",
            "throw new IllegalStateException();");

    private static final Map<String, String> MODULES =
            Map.of("server", "mcptt-server", "floor", "floor-control", "sip", "sip-stack");

    final Rule rule;

    private final String file;
    private final String sound;
    private final String faulty;

    Fault(Rule rule, String file, String sound, String faulty) {
        this.rule = rule;
        this.file = file;
        this.sound = sound;
        this.faulty = faulty;
    }

    Path source(Path project) {
        return project.resolve(MODULES.get(file.substring(0, file.indexOf('/'))))
                .resolve("src/main/java/org/mcptt/" + file + ".java");
    }

    /** The file's text with the fault in it. */
    String plantedIn(Path project) throws IOException {
        String text = Files.readString(source(project));
        if (!text.contains(sound) || text.indexOf(sound) != text.lastIndexOf(sound)) {
            throw new IllegalStateException(this + ": " + file + " no longer has, just once: " + sound);
        }
        return text.replace(sound, faulty);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
