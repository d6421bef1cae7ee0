"""An HTTP proxy on loopback that stands for the network between an agent and its server."""
import http.client
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    def relay(self):
        proxy = self.server
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        proxy.requests.append(f"{self.command} {self.path}")
        number = len(proxy.requests)
        if number == proxy.lost_request:
            return
        connection = http.client.HTTPConnection("127.0.0.1", proxy.upstream_port)
        connection.request(self.command, self.path, body,
                           {name: self.headers[name] for name in ("Authorization", "Content-Type")})
        response = connection.getresponse()
        answer = proxy.rewrite(self.path, response.read())
        connection.close()
        if number != proxy.lost_answer:
            self.send_response(response.status)
            self.send_header("Content-Length", str(len(answer)))
            self.end_headers()
            self.wfile.write(answer)

    do_GET = do_PUT = do_POST = do_DELETE = relay

    def log_message(self, *_):
        pass


class Proxy(ThreadingHTTPServer):
    """Loses the request or the answer of that number, from 1, and passes answers through `rewrite`."""

    def __init__(self, server, lost_request=None, lost_answer=None, rewrite=lambda path, answer: answer):
        super().__init__(("127.0.0.1", 0), Handler)
        self.upstream_port, self.url, self.requests = server.port, f"http://127.0.0.1:{self.server_port}", []
        self.lost_request, self.lost_answer, self.rewrite = lost_request, lost_answer, rewrite
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()
