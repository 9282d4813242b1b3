// Swagger UI would otherwise send the description's address to a validator on the internet.
SwaggerUIBundle({ url: "openapi.json", dom_id: "#reference", deepLinking: true, validatorUrl: null });
