/* Gives a file that will replace another the other's owner, group, mode and POSIX access control
 * list (ACL).  The list is taken as Linux stores it, which spares every user a further library. */
#include "cli/common/cli.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Under another group, the old group's members may count as others, and others as members.  So
 * both classes get only what both had. */
static mode_t narrow_mode(mode_t mode)
{
    const mode_t common = (mode >> 3) & mode & S_IRWXO;
    return (mode & S_IRWXU) | (common << 3) | common;
}

#ifdef __linux__

#include <endian.h>
#include <linux/limits.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/xattr.h>

#define ACL_ATTRIBUTE "system.posix_acl_access"

typedef struct {
    struct posix_acl_xattr_header header;
    struct posix_acl_xattr_entry entries[];
} stored_acl;

/* As narrow_mode.  The mask limited the old group, and a member of the new group may have been
 * held back by the entry of any named group. */
static void narrow_acl(stored_acl *acl, size_t size)
{
    const size_t count = (size - sizeof *acl) / sizeof *acl->entries;
    uint16_t common = ACL_READ | ACL_WRITE | ACL_EXECUTE;
    uint16_t named = common;
    for (size_t i = 0; i < count; i++) {
        const int tag = le16toh(acl->entries[i].e_tag);
        if (tag == ACL_GROUP_OBJ || tag == ACL_MASK || tag == ACL_OTHER)
            common &= le16toh(acl->entries[i].e_perm);
        if (tag == ACL_GROUP)
            named &= le16toh(acl->entries[i].e_perm);
    }
    for (size_t i = 0; i < count; i++) {
        const int tag = le16toh(acl->entries[i].e_tag);
        if (tag == ACL_GROUP_OBJ)
            acl->entries[i].e_perm = htole16(common & named);
        if (tag == ACL_OTHER)
            acl->entries[i].e_perm = htole16(common);
    }
}

static bool means_no_acl(int error)
{
    return error == ENODATA || error == ENOTSUP;
}

/* Returns whether the mode is still to be set: only if neither file is left with an ACL.  A wider
 * mode would bring into force the entries that the new one has from the folder's default. */
static bool copy_acl(int descriptor, const char *old_path, bool same_group)
{
    bool needs_mode = false;
    stored_acl *acl = resize(NULL, XATTR_SIZE_MAX);
    const ssize_t size = getxattr(old_path, ACL_ATTRIBUTE, acl, XATTR_SIZE_MAX);
    if (size >= (ssize_t)sizeof *acl) {
        if (!same_group)
            narrow_acl(acl, (size_t)size);
        fsetxattr(descriptor, ACL_ATTRIBUTE, acl, (size_t)size, 0); /* sets the mode too */
    } else if (size >= 0 || means_no_acl(errno)) {
        needs_mode = fremovexattr(descriptor, ACL_ATTRIBUTE) == 0 || means_no_acl(errno);
    }
    free(acl);
    return needs_mode;
}

#endif

void copy_permissions(int descriptor, const char *old_path, const struct stat *old)
{
    struct stat now;
    /* A file system may refuse every chown, or ignore it; only the outcome counts. */
    (void)!fchown(descriptor, (uid_t)-1, old->st_gid);
    const bool same_group = fstat(descriptor, &now) == 0 && now.st_gid == old->st_gid;

#ifdef __linux__
    const bool needs_mode = copy_acl(descriptor, old_path, same_group);
#else
    const bool needs_mode = true;
    (void)old_path;
#endif
    const mode_t mode = old->st_mode & ACCESSPERMS;
    if (needs_mode)
        fchmod(descriptor, same_group ? mode : narrow_mode(mode));

    /* Last, since a file that is given away may no longer be ours to change. */
    (void)!fchown(descriptor, old->st_uid, (gid_t)-1);
}
