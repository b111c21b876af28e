// A TypeDoc plugin that puts both entry points on one page, with `digitloom/blocks` under a heading of its own.
import { Comment, CommentTag, Converter } from "typedoc";

export function load(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const each of project.getChildByName("blocks").children) {
      each.comment ??= new Comment();
      each.comment.blockTags.push(new CommentTag("@group", [{ kind: "text", text: "digitloom/blocks" }]));
    }
    for (const entry of [...project.children]) project.mergeReflections(entry, project);
  });
}
