package org.mcptt.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.infinispan.protostream.ProtobufParser;
import org.infinispan.protostream.TagHandler;
import org.infinispan.protostream.descriptors.FieldDescriptor;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks every message between the members of a cluster against bytes that the release wrote. */
class ClusterWireTest {
    private static WireMessages wire;
    private static List<WireSample> released;

    @BeforeAll
    static void load() throws Exception {
        wire = new WireMessages(Build.current());
        released = WireSample.parse(Files.readAllLines(Build.current().baseline("cluster-wire.txt")));
    }

    static List<Named<WireSample>> samples() {
        return released.stream()
                .map(sample -> Named.of(sample.message(), sample))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("samples")
    void theReleasesBytesAreReadAsTheSameValuesAndWrittenAgain(WireSample sample) throws Exception {
        String message = sample.message();
        Object value = wire.decode(message, sample.octets());

        assertThat(WireSample.valuesOf(value)).as("%s, decoded", message).containsAll(sample.values());
        assertThat(WireSample.typeIdOf(message, wire))
                .as("the type ID of %s", message)
                .isEqualTo(sample.typeId());
        List<Map.Entry<String, String>> expected = fields(message, sample.octets());
        List<String> numbers = expected.stream().map(Map.Entry::getKey).toList();
        byte[] encoded = wire.encode(message, value);
        // The entries of a map are written in no fixed order. Decoding again checks the order of lists.
        assertThat(fields(message, encoded))
                .as("%s, encoded, without the fields that were added since the release", message)
                .filteredOn(field -> numbers.contains(field.getKey()))
                .containsExactlyInAnyOrderElementsOf(expected);
        assertThat(WireSample.valuesOf(wire.decode(message, encoded)))
                .as("%s, encoded and decoded again", message)
                .containsAll(sample.values());
    }

    @Test
    void everyMessageHasGoldenBytes() throws Exception {
        List<String> missing = new ArrayList<>();
        for (String message : wire.names()) {
            if (released.stream().noneMatch(sample -> sample.message().equals(message))) {
                WireSample.of(message, wire).forEach(sample -> missing.addAll(sample.lines()));
            }
        }
        assertThat(missing)
                .withFailMessage(
                        "If these messages are new, add them to packaging/baseline/cluster-wire.txt:%n%s",
                        String.join("\n", missing))
                .isEmpty();
    }

    /** Returns each value in the encoding with its path of field numbers. */
    private static List<Map.Entry<String, String>> fields(String message, byte[] octets) throws IOException {
        List<Map.Entry<String, String>> fields = new ArrayList<>();
        Deque<Integer> path = new ArrayDeque<>();
        TagHandler handler = new TagHandler() {
            @Override
            public void onTag(int number, FieldDescriptor field, Object value) {
                fields.add(Map.entry(
                        path + " " + number,
                        value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value.toString()));
            }

            @Override
            public void onStartNested(int number, FieldDescriptor field) {
                path.addLast(number);
            }

            @Override
            public void onEndNested(int number, FieldDescriptor field) {
                path.removeLast();
            }
        };
        ProtobufParser.INSTANCE.parse(handler, wire.descriptor(message), octets);
        return fields;
    }
}
