package org.mcptt.compatibility;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.infinispan.protostream.FileDescriptorSource;
import org.infinispan.protostream.ProtobufUtil;
import org.infinispan.protostream.SerializationContext;
import org.infinispan.protostream.descriptors.Descriptor;

/**
 * The messages of a build's {@code cluster.proto}, with the records and the codec that the server uses for them. It names
 * no class of the server, so it works with a release whose classes had other names. The build must be on the class path.
 */
final class WireMessages {
    /** The entry of a map has no record. It is part of the messages that have a map. */
    private static final String MAP_ENTRY = "Pair";

    private final List<Descriptor> messages;
    private final Class<?> codec;
    private final Map<String, Class<?>> records = new HashMap<>();

    WireMessages(Build build) throws IOException, ReflectiveOperationException {
        List<String> entries = new ArrayList<>();
        for (String module : List.of("mcptt-server", "sip-stack", "floor-control")) {
            entries.addAll(entries(build.jar(module)));
        }
        String schema = entries.stream()
                .filter(name -> name.endsWith("/cluster.proto"))
                .findFirst()
                .orElseThrow();
        SerializationContext context = ProtobufUtil.newSerializationContext();
        context.registerProtoFiles(FileDescriptorSource.fromResources(WireMessages.class.getClassLoader(), schema));
        messages = context.getFileDescriptors().get(schema).getMessageTypes();

        List<Class<?>> types = new ArrayList<>();
        for (String entry : entries) {
            if (entry.endsWith(".class")) {
                String name = entry.substring(0, entry.lastIndexOf('.')).replace('/', '.');
                types.add(Class.forName(name, false, WireMessages.class.getClassLoader()));
            }
        }
        codec = types.stream()
                .filter(WireMessages::isCodec)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("no interface has of, nameOf, encode and decode"));
        for (Class<?> type : types) {
            if (type.isRecord()) {
                wireName(type).ifPresent(name -> records.putIfAbsent(name, type));
            }
        }
    }

    List<String> names() {
        return messages.stream()
                .map(Descriptor::getName)
                .filter(name -> !name.equals(MAP_ENTRY))
                .toList();
    }

    Descriptor descriptor(String name) {
        return messages.stream()
                .filter(message -> message.getName().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("cluster.proto has no message " + name));
    }

    Class<?> recordOf(String name) {
        return Optional.ofNullable(records.get(name))
                .orElseThrow(() -> new AssertionError("no record has the wire name " + name));
    }

    byte[] encode(String name, Object value) throws ReflectiveOperationException {
        return (byte[]) call(name, "encode", Object.class, value);
    }

    Object decode(String name, byte[] octets) throws ReflectiveOperationException {
        return call(name, "decode", byte[].class, octets);
    }

    private Object call(String name, String method, Class<?> parameter, Object argument)
            throws ReflectiveOperationException {
        try {
            Object bound = codec.getMethod("of", Class.class).invoke(null, recordOf(name));
            return codec.getMethod(method, parameter).invoke(bound, argument);
        } catch (InvocationTargetException e) {
            throw new AssertionError("cannot " + method + " " + name + ": " + e.getCause(), e.getCause());
        }
    }

    private Optional<String> wireName(Class<?> type) throws ReflectiveOperationException {
        try {
            return Optional.of((String) codec.getMethod("nameOf", Class.class).invoke(null, type));
        } catch (InvocationTargetException notOnTheWire) {
            return Optional.empty();
        }
    }

    private static boolean isCodec(Class<?> type) {
        return type.isInterface()
                && Stream.of(type.getDeclaredMethods())
                        .map(method -> method.getName())
                        .collect(Collectors.toSet())
                        .containsAll(Set.of("of", "nameOf", "encode", "decode"));
    }

    private static List<String> entries(Path jar) throws IOException {
        try (JarFile file = new JarFile(jar.toFile())) {
            return file.stream().map(JarEntry::getName).toList();
        }
    }
}
