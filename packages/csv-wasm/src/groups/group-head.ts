import { Groups } from "../cells/groups.js";
import { RowPicker } from "../cells/row-picker.js";
import type { Rows } from "../cells/rows.js";
import type { KeyTypes } from "../cells/value-form.js";
import { type ColumnList, Workspace } from "../cells/workspace.js";

/** Leaves out the first `skip` rows of each group, and passes the next `count`. Throws an `OutOfRoomError`. */
export class GroupHead {
  private readonly space = new Workspace();
  private readonly groups: Groups;
  private readonly picker = new RowPicker(this.space);
  private readonly by: ColumnList;

  constructor(
    by: readonly number[],
    private readonly skip: number,
    private readonly count: number,
    types?: KeyTypes,
  ) {
    this.groups = new Groups(this.space, types);
    this.by = this.space.putColumns(by);
  }

  push(rows: Rows): Rows[] {
    const { space, groups, skip } = this;
    const end = skip + this.count;
    space.hold(rows);
    const at = groups.identify(space.select(this.by), rows.rowCount);
    const picked = this.picker.pick(rows, (marks) => {
      const { counts } = groups;
      const ids = space.wordsAt(at, marks.length);
      for (let row = 0; row < marks.length; row++) {
        const before = (counts[ids[row] as number] as number)++;
        marks[row] = before >= skip && before < end ? 1 : 0;
      }
    });
    return [picked];
  }

  close(): void {
    this.space.close();
  }
}
