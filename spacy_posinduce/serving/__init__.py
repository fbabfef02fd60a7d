"""Serving pipelines over UDPipe's REST protocol. It needs the extra `serve`."""
