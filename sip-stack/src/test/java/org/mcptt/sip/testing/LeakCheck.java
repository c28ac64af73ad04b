package org.mcptt.sip.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a module's tests, at their end, if Netty has found a buffer leaked. By itself it only logs. JUnit loads this as a service. */
public final class LeakCheck implements BeforeAllCallback {
    @Override
    public void beforeAll(ExtensionContext context) {
        context.getRoot()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .getOrComputeIfAbsent(Leaks.class, type -> new Leaks());
    }

    private static final class Leaks implements AutoCloseable {

        private final List<String> reports = new CopyOnWriteArrayList<>();

        Leaks() {
            ByteBufUtil.setLeakListener((type, records) -> reports.add(records));
        }

        @Override
        public void close() throws InterruptedException {
            // The first may only be under way when its mark arrives; the second follows it.
            collect();
            collect();
            // Netty looks for leaks when it hands a buffer out.
            ByteBufAllocator.DEFAULT.directBuffer(1).release();
            assertThat(reports).as("leaked buffers").isEmpty();
        }

        private static void collect() throws InterruptedException {
            ReferenceQueue<Object> queue = new ReferenceQueue<>();
            Reference<Object> mark = new WeakReference<>(new Object(), queue);
            System.gc();
            assertThat(mark).isSameAs(queue.remove(30_000));
        }
    }
}
