package org.mcptt.sip.netty;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipMessage;

/** Splits a TCP or TLS byte stream into SIP messages (RFC 3261 18.3), however the stream is segmented. */
final class StreamFramer extends ByteToMessageDecoder {
    private static final int INCOMPLETE_MESSAGE_TIMEOUT_SECONDS = 32;
    private static final int PING = 0x0D0A0D0A;
    private static final int FIRST_STEP = 256;

    private java.util.concurrent.@Nullable Future<?> deadline;
    private int scanned;
    private int length = -1;
    private boolean framingLost;

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (framingLost) {
            in.skipBytes(in.readableBytes());
            return;
        }
        if (scanned == 0) {
            skipKeepAlives(context, in);
        }
        if (length < 0 && in.isReadable()) {
            measure(in);
        }
        if (length >= 0 && in.readableBytes() >= length) {
            byte[] message = new byte[length];
            in.readBytes(message);
            out.add(message);
            scanned = 0;
            length = -1;
            stopDeadline();
        }
        if (framingLost) {
            // The start of the next message cannot be found. Close the connection once the error response has had time
            // to leave.
            stopDeadline();
            closeAfter(context, 1);
        } else if (scanned > 0 && deadline == null) {
            closeAfter(context, INCOMPLETE_MESSAGE_TIMEOUT_SECONDS);
        }
    }

    /** Answers a double CRLF, which is a ping (RFC 5626 3.5.1). Two single CRLFs that arrive separately are pongs. */
    private static void skipKeepAlives(ChannelHandlerContext context, ByteBuf in) {
        boolean pinged = false;
        while (in.isReadable() && (in.getByte(in.readerIndex()) == '\r' || in.getByte(in.readerIndex()) == '\n')) {
            pinged |= in.readableBytes() >= 4 && in.getInt(in.readerIndex()) == PING;
            in.skipBytes(1);
        }
        if (pinged) {
            var unused = context.writeAndFlush(Unpooled.wrappedBuffer(new byte[] {'\r', '\n'}));
        }
    }

    /**
     * Finds the message's length once its headers have arrived. If the length is invalid, only the headers are passed
     * on.
     */
    private void measure(ByteBuf in) {
        length = headLength(in);
        if (length < 0) {
            framingLost = scanned > SipMessage.MAX_SIZE;
            length = framingLost ? scanned : -1;
            return;
        }
        try {
            Headers headers = MessageParser.headers(in.toString(in.readerIndex(), length, UTF_8));
            long whole = length + MessageParser.contentLength(headers).orElse(0L);
            framingLost = whole > SipMessage.MAX_SIZE;
            length = framingLost ? length : (int) whole;
        } catch (BadMessageException e) {
            framingLost = true;
        }
    }

    /**
     * Returns the length of the start line and headers, or -1 if they are incomplete. It scans in growing steps, so
     * that finding a short message does not copy everything that is buffered behind it.
     */
    private int headLength(ByteBuf in) {
        int limit = Math.min(in.readableBytes(), SipMessage.MAX_SIZE + 1);
        while (scanned < limit) {
            int from = Math.max(0, scanned - 2);
            scanned = Math.min(limit, 2 * scanned + FIRST_STEP);
            byte[] fresh = ByteBufUtil.getBytes(in, in.readerIndex() + from, scanned - from);
            int found = MessageParser.bodyStart(fresh, 0, fresh.length);
            if (found >= 0) {
                return from + found;
            }
        }
        return -1;
    }

    private void closeAfter(ChannelHandlerContext context, int seconds) {
        deadline = context.executor().schedule(() -> LimitExceeded.close(context), seconds, TimeUnit.SECONDS);
    }

    private void stopDeadline() {
        if (deadline != null) {
            deadline.cancel(false);
            deadline = null;
        }
    }

    @Override
    protected void handlerRemoved0(ChannelHandlerContext context) {
        stopDeadline();
    }
}
