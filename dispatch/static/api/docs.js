const root = document.getElementById("docs");

window.SwaggerUIBundle({
  domNode: root,
  url: root.dataset.schema,
  deepLinking: true,
  // Otherwise it asks a server on the internet to check the schema.
  validatorUrl: null,
  defaultModelsExpandDepth: 0,
  // "Try it out" acts as whoever is signed in, unless a token is given under Authorize.
  requestInterceptor(request) {
    if (!request.headers.Authorization && !request.loadSpec) request.headers["X-CSRFToken"] = root.dataset.csrf;
    return request;
  },
});
