package org.mcptt.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Text;

class SettingsTest extends Lab {
    @BeforeEach
    void begin() {
        start();
    }

    private Text conditional(String tag, long seconds) {
        return from("bob", "PUBLISH")
                .set("Event", "poc-settings")
                .set("SIP-If-Match", tag)
                .set("Expires", String.valueOf(seconds));
    }

    private String bobsMode() {
        return mode(callBusyCallee(invite("alice", "bob")));
    }

    private Text subscribe(long seconds) {
        return from("bob", "SUBSCRIBE")
                .set("Event", "poc-settings")
                .set("Expires", String.valueOf(seconds))
                .body(INFO, info(uri("mcptt-request-uri", id("bob"))));
    }

    private String notified(String state) {
        SipRequest notify = callers.expectRequest("NOTIFY");
        assertThat(notify.required("Subscription-State")).startsWith(state);
        callers.reply(notify, 200);
        return Text.bodyOf(notify);
    }

    @Test
    void publishRefreshModifyAndRemoveEachUseTheLatestTag() {
        SipResponse first = callers.exchange(publish("bob", "automatic", ""));
        assertThat(first.required("Expires")).isEqualTo("4294967295");
        String tag = first.required("SIP-ETag");
        assertThat(tag).matches("\\w+");
        String refreshed = expect(200, callers.exchange(conditional(tag, 60))).required("SIP-ETag");
        assertThat(bobsMode()).endsWith("Auto");
        assertThat(expectRefusal(conditional(tag, 60))).isEqualTo("412");
        String modified = expect(
                        200, callers.exchange(publish("bob", "manual", "").set("SIP-If-Match", refreshed)))
                .required("SIP-ETag");
        assertThat(bobsMode()).endsWith("Manual");
        expect(200, callers.exchange(conditional(modified, 0)));
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("404");
        publishSetting("bob", "automatic");
        assertThat(bobsMode()).endsWith("Auto");
    }

    @Test
    void aSettingThatExpiresLeavesTheBinding() {
        String tag = callers.exchange(publish("bob", "automatic", "").set("Expires", "10"))
                .required("SIP-ETag");
        clock.elapseSeconds(10);
        assertThat(bobsMode()).endsWith("Manual");
        assertThat(expectRefusal(conditional(tag, 60))).isEqualTo("412");
    }

    @Test
    void whatIsRefusedChangesNothing() {
        String tag = publishSetting("bob", "manual");
        assertThat(expectRefusal(publish("bob", "loudly", ""))).isEqualTo("400");
        assertThat(expectRefusal(publish("bob", "automatic", "").set("Expires", "soon")))
                .isEqualTo("400");
        assertThat(expectRefusal(conditional("", 60).without("SIP-If-Match"))).isEqualTo("400");
        assertThat(expectRefusal(publish("bob", "", "").body("text/plain", "automatic")))
                .isEqualTo("415");
        assertThat(expectRefusal(publish("alice", "automatic", uri("mcptt-request-uri", id("bob")))))
                .isEqualTo("403");
        assertThat(expectRefusal(publish("alice", "automatic", "").set("SIP-If-Match", tag)))
                .isEqualTo("412");
        assertThat(expectRefusal(publish("bob2", "automatic", ""))).isEqualTo("404/141");
        assertThat(expectRefusal(publish("bob", "automatic", "").set("Event", "presence")))
                .isNotEqualTo("200");
        assertThat(bobsMode()).endsWith("Manual");
    }

    @Test
    void compactHeaderNamesGiveTheSameResult() {
        String text = publish("bob", "automatic", "").toString();
        for (String pair : List.of(
                "Via v", "From f", "To t", "Call-ID i", "Contact m", "Event o", "Content-Length l", "Content-Type c")) {
            text = text.replaceFirst("\n" + pair.split(" ", -1)[0] + ":", "\n" + pair.split(" ", -1)[1] + ":");
        }
        callers.send(text.getBytes(UTF_8));
        callers.expectResponse(200);
        assertThat(bobsMode()).endsWith("Auto");
        expect(422, callers.exchange(invite("alice", "bob").set("k", "timer").set("x", "10")));
    }

    @Test
    void aSubscriberHearsOfEachChangeUntilItUnsubscribes() {
        SipResponse accepted = expect(200, callers.exchange(subscribe(4294967295L)));
        assertThat(notified("active;expires=4294967295")).contains("<entity id=\"sip:bob@ims.example.org\"/>");
        expect(200, callers.exchange(publish("bob", "automatic", string("mcptt-client-id", "urn:uuid:1"))));
        assertThat(notified("active")).contains("<entity id=\"urn:uuid:1\"><am-settings><answer-mode>automatic<");
        publishSetting("alice", "manual");
        register("bob");
        assertThat(callers.drain()).isEmpty();
        expect(
                200,
                callers.exchange(callers.inDialog("SUBSCRIBE", 2, accepted)
                        .set("Event", "poc-settings")
                        .set("Expires", "0")));
        notified("terminated");
    }

    @Test
    void aFetchGetsOneNotify() {
        publishSetting("bob", "manual");
        expect(200, callers.exchange(subscribe(0)));
        assertThat(notified("terminated;reason=timeout")).contains(">manual<");
    }

    @Test
    void aSubscriptionEndsWithItsTimeWithItsUserOrWithAFailedNotify() {
        expect(200, callers.exchange(subscribe(20)));
        notified("active");
        clock.elapseSeconds(20);
        notified("terminated;reason=timeout");
        expect(200, callers.exchange(subscribe(600)));
        callers.reply(callers.expectRequest("NOTIFY"), 481);
        expect(200, callers.exchange(subscribe(600)));
        notified("active");
        expect(200, callers.exchange(thirdPartyRegister("bob", 0)));
        notified("terminated;reason=noresource");
    }

    @Test
    void anotherUsersSettingsCannotBeSubscribedTo() {
        assertThat(expectRefusal(subscribe(600).set("P-Asserted-Identity", "<" + impu("alice") + ">")))
                .isEqualTo("403");
    }

    @Test
    void aPassingFailureOfANotifyKeepsTheSubscriptionAndItsSuccessMovesTheTarget() {
        expect(200, callers.exchange(subscribe(600)));
        SipRequest first = callers.expectRequest("NOTIFY");
        callers.reply(first, callers.response(503, first).set("Retry-After", "3"));
        clock.elapseSeconds(3);
        SipRequest again = callers.expectRequest("NOTIFY");
        String moved = callers.point().uri("moved");
        callers.reply(again, callers.response(200, again).set("Contact", "<" + moved + ">"));
        publishSetting("bob", "manual");
        SipRequest third = callers.expectRequest("NOTIFY");
        assertThat(third.uri()).isEqualTo(moved);
        callers.reply(third, 481);
    }

    @Test
    void anotherEventInASubscriptionsDialogIsRefusedAndDoesNotEndIt() {
        SipResponse accepted = expect(200, callers.exchange(subscribe(20)));
        notified("active");
        expect(
                403,
                callers.exchange(callers.inDialog("SUBSCRIBE", 2, accepted)
                        .set("Event", "presence")
                        .set("Expires", "0")));
        expect(
                403,
                callers.exchange(callers.inDialog("SUBSCRIBE", 3, accepted)
                        .set("Event", "poc-settings;id=2")
                        .set("Expires", "0")));
        assertThat(callers.drain()).isEmpty();
        clock.elapseSeconds(20);
        notified("terminated;reason=timeout");
    }

    @Test
    void twoEntityTagsAreABadRequest() {
        String tag = publishSetting("bob", "manual");
        assertThat(expectRefusal(conditional(tag + ", other", 60))).isEqualTo("400");
        assertThat(expectRefusal(conditional(tag, 60).add("SIP-If-Match", "other")))
                .isEqualTo("400");
    }
}
