package org.mcptt.sip.netty;

import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedTrustManager;
import org.mcptt.sip.message.Uri;

/**
 * Checks a server's certificate chain as the JDK does, and its name as RFC 5922 7.3 does. The JDK has only the rules of
 * HTTPS, which know no {@code sip:} URI. The expected domain is the engine's peer host.
 */
final class SipDomainTrustManager extends X509ExtendedTrustManager {
    private final X509ExtendedTrustManager chains;

    SipDomainTrustManager(X509ExtendedTrustManager chains) {
        this.chains = chains;
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
            throws CertificateException {
        chains.checkServerTrusted(chain, authType, engine);
        String domain = Uri.canonicalHost(engine.getPeerHost());
        if (!CertificateNames.of(chain[0]).contains(domain)) {
            throw new CertificateException("its certificate is not for " + domain);
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, Socket socket)
            throws CertificateException {
        throw unsupported();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        throw unsupported();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
            throws CertificateException {
        throw unsupported();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, Socket socket)
            throws CertificateException {
        throw unsupported();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        throw unsupported();
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return chains.getAcceptedIssuers();
    }

    private static CertificateException unsupported() {
        return new CertificateException("only a server on an SSLEngine can be checked");
    }
}
