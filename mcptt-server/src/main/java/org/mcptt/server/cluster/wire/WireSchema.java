package org.mcptt.server.cluster.wire;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.infinispan.protostream.FileDescriptorSource;
import org.infinispan.protostream.ProtobufUtil;
import org.infinispan.protostream.SerializationContext;
import org.infinispan.protostream.SerializationContextInitializer;

/** {@code cluster.proto}, and the records that have been bound to its messages. */
public final class WireSchema implements SerializationContextInitializer {

    /** Members of different versions do not join. docs/cluster.md says which changes need a new one. */
    public static final int VERSION = 1;

    static final String PACKAGE = "mcptt.cluster.";
    private static final String FILE = "org/mcptt/server/cluster/wire/cluster.proto";
    static final WireSchema INSTANCE = new WireSchema(List.of());

    final SerializationContext context = ProtobufUtil.newSerializationContext();
    private final Map<Class<?>, RecordMarshaller<?>> marshallers = new ConcurrentHashMap<>();
    private final List<Class<?>> offered;

    /** For a context that is to marshal these records. */
    public WireSchema(List<Class<?>> offered) {
        this.offered = offered;
        registerSchema(context);
    }

    @Override
    public void registerSchema(SerializationContext other) {
        try {
            other.registerProtoFiles(FileDescriptorSource.fromResources(WireSchema.class.getClassLoader(), FILE));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void registerMarshallers(SerializationContext other) {
        offered.forEach(type -> other.registerMarshaller(marshallerOf(type)));
    }

    @SuppressWarnings("unchecked")
    <T> RecordMarshaller<T> marshallerOf(Class<T> type) {
        RecordMarshaller<?> known = marshallers.get(type);
        return (RecordMarshaller<T>) (known != null ? known : bind(type));
    }

    private synchronized RecordMarshaller<?> bind(Class<?> type) {
        RecordMarshaller<?> marshaller = marshallers.get(type);
        if (marshaller == null) {
            marshaller = new RecordMarshaller<>(this, type);
            context.registerMarshaller(marshaller);
            marshallers.put(type, marshaller);
        }
        return marshaller;
    }
}
