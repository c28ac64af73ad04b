package org.mcptt.floor.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.floor.server.FloorCall.ALICE;
import static org.mcptt.floor.server.FloorCall.BOB;
import static org.mcptt.floor.server.Party.CALLEE;
import static org.mcptt.floor.server.Party.CALLER;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorPacket;

/** Tests the SSRC field of Floor Granted and Floor Taken. */
class AudioSsrcTest {
    private static final FloorMember UNSIGNALLED = new FloorMember(BOB, false, 0, null, null);

    private FloorCall call = new FloorCall(FloorPolicy.DEFAULT, alice(null), UNSIGNALLED);

    private static FloorMember alice(Long ssrc) {
        return new FloorMember(ALICE, false, 0, null, ssrc);
    }

    /** Returns the SSRC of each Floor Granted and Floor Taken that the party has been sent since the last call. */
    private List<Long> namedTo(Party party) {
        return call.sentTo(party).stream()
                .filter(message -> message instanceof FloorGranted || message instanceof FloorTaken)
                .map(message -> message instanceof FloorGranted granted
                        ? granted.audioSsrc()
                        : ((FloorTaken) message).audioSsrc())
                .toList();
    }

    private void request(Party party, long headerSsrc) {
        call.from(party, new FloorPacket(headerSsrc, new FloorRequest(null)));
    }

    private void talk(long ssrc) {
        assertThat(call.server.media(CALLER, ssrc, call.nowNs)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 77, 0xffff_fffdL, 0xffff_fffeL, 0xffff_ffffL})
    void eachPartyIsAllocatedAnSsrcOfItsOwn(long serverSsrc) {
        FloorControlServer server =
                new FloorControlServer(FloorPolicy.DEFAULT, alice(null), UNSIGNALLED, serverSsrc, call);
        server.start(CALLER, 0);
        long alices = namedTo(CALLER).get(0);
        assertThat(namedTo(CALLEE)).containsExactly(alices);
        server.advance(5_000_000_000L);
        server.implicitRequest(CALLEE, 5_000_000_000L);
        long bobs = namedTo(CALLEE).get(0);

        assertThat(namedTo(CALLER)).containsExactly(bobs);
        assertThat(List.of(alices, bobs, serverSsrc)).doesNotHaveDuplicates();
        assertThat(List.of(alices, bobs)).allMatch(ssrc -> ssrc > 0 && ssrc <= 0xffff_ffffL);
    }

    @Test
    void aTalkerThatObeysKeepsItsAllocatedSsrcAndCausesNoFurtherMessage() {
        call.server.start(CALLER, call.nowNs);
        long allocated = namedTo(CALLEE).get(0);
        request(CALLER, 5);
        talk(allocated);

        assertThat(namedTo(CALLER)).containsExactly(allocated, allocated);
        assertThat(namedTo(CALLEE)).isEmpty();
    }

    @Test
    void withoutSignallingTheHeaderOfTheRequestIsTheBestGuess() {
        call.started(null);
        request(CALLER, 5);

        assertThat(namedTo(CALLER)).containsExactly(5L);
        assertThat(namedTo(CALLEE)).containsExactly(5L);
    }

    @Test
    void theSpeechOutranksTheSdpAndTheHeaderUntilTheSdpChanges() {
        call = new FloorCall(FloorPolicy.DEFAULT, alice(7L), UNSIGNALLED).started(null);
        request(CALLER, 5);
        talk(9);
        talk(9);
        assertThat(namedTo(CALLEE)).containsExactly(7L, 9L);
        assertThat(namedTo(CALLER)).containsExactly(7L);

        for (long signalled : List.of(7L, 8L)) {
            call.releases(CALLER);
            call.server.member(CALLER, alice(signalled));
            request(CALLER, 5);
        }
        assertThat(namedTo(CALLEE)).containsExactly(9L, 8L);
    }

    @Test
    void speechWithoutTheFloorTellsTheListenerNothing() {
        call.started(CALLEE);

        assertThat(call.server.media(CALLER, 9, call.nowNs)).isFalse();
        assertThat(call.sentTo(CALLEE)).isEmpty();
        assertThat(namedTo(CALLER)).isEmpty();
    }

    @Test
    void aTalkerThatKeepsChangingItsSsrcCausesOnlyAFewMessagesInEachBurst() {
        call.started(CALLER);
        for (long ssrc = 1; ssrc <= 50; ssrc++) {
            talk(ssrc);
        }
        assertThat(namedTo(CALLEE)).containsExactly(1L, 2L, 3L, 4L);

        call.releases(CALLER);
        request(CALLER, 5);
        talk(51);
        assertThat(namedTo(CALLEE)).containsExactly(50L, 51L);
    }
}
