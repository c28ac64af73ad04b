package org.mcptt.server.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.AmrWb;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.G711;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.client.audio.Wav;
import org.mcptt.client.audio.WavWriter;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.capture.PcapWriter;
import org.mcptt.server.Server;
import org.mcptt.server.wire.Tools;

/** Sends a synthesised sentence in every codec, both through the server and off-network. The calls run in parallel. */
class SpokenSentenceTest {
    private static final List<SpeechCodec> CODECS =
            List.of(AmrWb.BANDWIDTH_EFFICIENT, AmrWb.OCTET_ALIGNED, G711.PCMU, G711.PCMA);

    @TempDir
    static Path folder;

    private static Audio sentence;
    private static final Map<String, Integer> RTP_PORTS = new ConcurrentHashMap<>();

    @BeforeAll
    static void speak() throws Exception {
        Tools.require(AmrWb.isAvailable(), "AMR-WB", "libvo-amrwbenc0 libopencore-amrwb0");
        sentence = synthesise("Engine two, return to the station.");
        ExecutorService threads = Executors.newCachedThreadPool();
        try (Server server = ExternalPrograms.serverFor(2 * CODECS.size(), folder)) {
            List<Callable<Void>> calls = new ArrayList<>();
            for (SpeechCodec codec : CODECS) {
                int index = CODECS.indexOf(codec);
                calls.add(() -> say(
                        "server" + index,
                        codec,
                        ExternalPrograms.clientOf(server).user("crowd" + (2 * index + 1)),
                        ExternalPrograms.clientOf(server).user("crowd" + (2 * index + 2))));
                calls.add(() -> say("direct" + index, codec, direct("alice"), direct("bob")));
            }
            for (Future<Void> call : threads.invokeAll(calls)) {
                call.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private static Audio synthesise(String text) throws Exception {
        ExternalPrograms.run(folder, "espeak-ng", "-w", "said.wav", text);
        return Wav.read(folder.resolve("said.wav"));
    }

    private static ClientBuilder direct(String user) {
        return McpttClient.builder()
                .user(user)
                .offNetwork(true)
                .address("127.0.0.1")
                .direct(direct -> direct.port(0));
    }

    /** The listener offers AMR-WB in only one payload format, and must switch to the talker's format. */
    private static Void say(String name, SpeechCodec codec, ClientBuilder talker, ClientBuilder listener)
            throws IOException {
        AtomicInteger arrived = new AtomicInteger();
        try (WavWriter recording = new WavWriter(folder.resolve(name + ".wav"));
                PcapWriter capture = new PcapWriter(folder.resolve(name + ".pcap"));
                McpttClient bob = listener.codecs(List.of(G711.PCMU, G711.PCMA, AmrWb.BANDWIDTH_EFFICIENT))
                        .speaker(recording)
                        .tap(capture)
                        .tap(packet -> {
                            if (packet.kind() == Packet.Kind.RTP && !packet.sent() && packet.octets().length > 12) {
                                RTP_PORTS.put(name, packet.destination().getPort());
                                arrived.incrementAndGet();
                            }
                        })
                        .start();
                McpttClient alice = talker.codecs(List.of(codec))
                        .direct(direct -> Optional.of(bob.status().get("address"))
                                .filter(address -> !address.isEmpty())
                                .ifPresent(direct::neighbour))
                        .start()) {
            alice.call(bob.id(), CallOption.AUTO);
            alice.expect("connected " + codec.format().name());
            bob.expect("connected");
            alice.talk(sentence);
            // Hanging up ends the media at once, and on a busy machine could overtake the last packets.
            int sent = Integer.parseInt(alice.expect("talked").get("packets"));
            Tools.eventually(() -> assertThat(arrived).hasValue(sent));
            alice.hangup();
            assertThat(bob.expect("figures").details())
                    .containsKeys("mouth-to-ear-ms", "jitter-ms")
                    .containsEntry("loss-percent", 0.0);
            assertThat(alice.expect("figures").details()).containsKey("end-to-end-ms");
            return null;
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 16000, 0.9", "1, 16000, 0.9", "2, 8000, 0.99", "3, 8000, 0.99"})
    void theRecordingMatchesTheOriginal(int codec, int rate, double least) {
        for (String route : List.of("server", "direct")) {
            Audio recorded = Wav.read(folder.resolve(route + codec + ".wav"));
            double similarity = sentence.at(rate).similarity(recorded);
            System.out.printf(
                    Locale.ROOT,
                    "%s %s: similarity %.4f%n",
                    route,
                    CODECS.get(codec).format(),
                    similarity);
            assertThat(recorded.rate()).isEqualTo(rate);
            assertThat(recorded.duration()).isCloseTo(sentence.duration(), Duration.ofMillis(20));
            assertThat(similarity).as(route).isGreaterThan(least);
        }
    }

    @Test
    void anotherSentenceDoesNotMatch() throws Exception {
        double similarity = synthesise("Ladder five, stay where you are.")
                .at(16_000)
                .similarity(Wav.read(folder.resolve("server0.wav")));
        System.out.printf(Locale.ROOT, "another sentence: similarity %.4f%n", similarity);
        assertThat(similarity).isLessThan(0.5);
    }

    @ParameterizedTest
    @CsvSource({"server0, 96, RFC 3267 BW-efficient", "direct1, 97, RFC 3267 octet aligned"})
    void tsharkReadsEveryAmrWbPacketWithoutARemark(String call, int payloadType, String format) throws Exception {
        String frames = ExternalPrograms.run(
                folder,
                "tshark",
                "-n",
                "-r",
                call + ".pcap",
                "-d",
                "udp.port==" + RTP_PORTS.get(call) + ",rtp",
                "-d",
                "rtp.pt==" + payloadType + ",amr_wb",
                "-o",
                "amr.encoding.version:" + format,
                "-o",
                "amr.mode:Wideband AMR",
                "-Y",
                "rtp.p_type==" + payloadType,
                "-T",
                "fields",
                "-E",
                "separator=,",
                "-e",
                "amr.wb.cmr",
                "-e",
                "amr.toc.f",
                "-e",
                "amr.wb.toc.ft",
                "-e",
                "amr.toc.q",
                "-e",
                "_ws.expert");
        assertThat(Tools.withoutTracerouteGuesses(frames).lines())
                .hasSize((sentence.lengthAt(16_000) + 319) / 320)
                .containsOnly("15,0,8,1,");
    }

    @Test
    void aModeSetLowersTheRateAndALostFrameIsConcealed() {
        SpeechCodec codec = AmrWb.BANDWIDTH_EFFICIENT
                .matching(new org.mcptt.sip.sdp.Codec(99, "AMR-WB/16000", "mode-set=0,2"))
                .orElseThrow();
        SpeechCodec.Encoder encoder = codec.encoder();
        SpeechCodec.Decoder decoder = codec.decoder();
        Audio tone = Audio.tone(300, Duration.ofSeconds(1));
        for (int frame = 0; frame < 20; frame++) {
            byte[] payload = encoder.encode(tone.part(16_000, 320 * frame, 320));
            assertThat(payload).as("12.65 kbit/s").hasSize(33);
            assertThat(decoder.decode(payload)).hasSize(320);
        }
        assertThat(loudness(decoder.conceal(320)) / loudness(tone.part(16_000, 0, 320)))
                .isBetween(0.2, 1.2);
        encoder.close();
        decoder.close();
    }

    private static double loudness(short[] frame) {
        return IntStream.range(0, frame.length)
                .map(i -> Math.abs(frame[i]))
                .average()
                .orElseThrow();
    }
}
