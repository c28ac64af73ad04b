package org.mcptt.server.cluster;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.mcptt.server.codec.Codec;
import org.mcptt.server.member.Question;
import org.mcptt.server.member.Waiting;
import org.mcptt.server.state.WireName;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Questions and answers as records. For all threads. */
final class Questions {

    private static final Logger LOG = LoggerFactory.getLogger(Questions.class);

    @SuppressWarnings("ArrayRecordComponent")
    @WireName("QuestionsEnvelope")
    record Envelope(String kind, byte[] question) {}

    private final Codec<Envelope> envelopes = Codec.of(Envelope.class);
    private final Map<String, Function<byte[], CompletableFuture<byte[]>>> answerers = new ConcurrentHashMap<>();
    private final Grid grid;

    Questions(Grid grid) {
        this.grid = grid;
        grid.answer(this::serve);
    }

    <A> CompletableFuture<Optional<A>> ask(String member, Question<A> question, Duration patience) {
        byte[] octets = envelopes.encode(new Envelope(Codec.nameOf(question.getClass()), Codec.encodeAny(question)));
        return (member.equals(grid.self()) ? serve(octets) : grid.ask(member, octets, patience))
                .thenApply(answer -> Optional.of(Codec.of(question.answeredBy()).decode(answer)))
                .exceptionally(failure -> {
                    LOG.debug(
                            "{} did not answer {}", member, question.getClass().getSimpleName(), failure);
                    return Optional.empty();
                });
    }

    /** The answers of those that give one, by member. This one may be among them. */
    <A> CompletableFuture<Map<String, A>> askEach(List<String> members, Question<A> question, Duration patience) {
        return Waiting.forAll(members.stream()
                        .map(member -> ask(member, question, patience))
                        .toList())
                .thenApply(answers -> {
                    Map<String, A> given = new LinkedHashMap<>();
                    for (int i = 0; i < members.size(); i++) {
                        String member = members.get(i);
                        answers.get(i).ifPresent(answer -> given.put(member, answer));
                    }
                    return given;
                });
    }

    <A, Q extends Question<A>> void answer(Class<Q> kind, Function<Q, CompletableFuture<A>> answerer) {
        Codec<Q> codec = Codec.of(kind);
        answerers.put(
                Codec.nameOf(kind),
                octets -> answerer.apply(codec.decode(octets)).thenApply(Codec::encodeAny));
    }

    private CompletableFuture<byte[]> serve(byte[] octets) {
        Envelope envelope = envelopes.decode(octets);
        Function<byte[], CompletableFuture<byte[]>> answerer = answerers.get(envelope.kind());
        if (answerer == null) {
            return CompletableFuture.failedFuture(
                    new IllegalStateException("nothing answers " + envelope.kind() + " yet"));
        }
        return CompletableFuture.completedFuture(envelope.question())
                .thenCompose(answerer)
                .whenComplete((answer, bug) -> {
                    if (bug != null) {
                        LOG.error("internal error while answering {}", envelope.kind(), bug);
                    }
                });
    }
}
