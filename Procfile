web: HOST=${HOST:-0.0.0.0} node dist/yootles.js serve --role web
worker: node dist/yootles.js serve --role worker
mail: node dist/yootles.js serve --role mail
