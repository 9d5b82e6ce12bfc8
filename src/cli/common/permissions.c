/* Gives a file that will replace another the other's owner, group, mode and POSIX access control
 * list (ACL).  The list is taken as Linux stores it, which spares every user a further library. */
#include "cli/common/cli.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

/* Under another group, the old group's members may count as others, and others as members.  So
 * both classes get only what both had. */
static mode_t narrow_mode(mode_t mode)
{
    const mode_t common = (mode >> 3) & mode & S_IRWXO;
    return (mode & S_IRWXU) | (common << 3) | common;
}

#ifdef HAVE_LINUX_XATTR

#include <sys/xattr.h>

/* Linux's format, which the headers of older kernels do not give.  Its numbers are little-endian,
 * and a tag and the permissions fit the first of their two bytes. */
#define ACL_ATTRIBUTE "system.posix_acl_access"
#define MOST_ACL_BYTES 65536
enum { ACL_GROUP_OBJ = 0x04, ACL_GROUP = 0x08, ACL_MASK = 0x10, ACL_OTHER = 0x20 };

typedef struct {
    unsigned char version[4];
    struct {
        unsigned char tag[2], permissions[2], id[4];
    } entries[];
} stored_acl;

/* As narrow_mode.  The mask limited the old group, and a member of the new group may have been
 * held back by the entry of any named group. */
static void narrow_acl(stored_acl *acl, size_t size)
{
    const size_t count = (size - sizeof *acl) / sizeof *acl->entries;
    unsigned char common = S_IRWXO;
    unsigned char named = S_IRWXO;
    for (size_t i = 0; i < count; i++) {
        const int tag = acl->entries[i].tag[0];
        if (tag == ACL_GROUP_OBJ || tag == ACL_MASK || tag == ACL_OTHER)
            common &= acl->entries[i].permissions[0];
        if (tag == ACL_GROUP)
            named &= acl->entries[i].permissions[0];
    }
    for (size_t i = 0; i < count; i++) {
        const int tag = acl->entries[i].tag[0];
        if (tag == ACL_GROUP_OBJ)
            acl->entries[i].permissions[0] = common & named;
        if (tag == ACL_OTHER)
            acl->entries[i].permissions[0] = common;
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
    stored_acl *acl = resize(NULL, MOST_ACL_BYTES);
    const ssize_t size = getxattr(old_path, ACL_ATTRIBUTE, acl, MOST_ACL_BYTES);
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

#ifdef HAVE_LINUX_XATTR
    const bool needs_mode = copy_acl(descriptor, old_path, same_group);
#else
    const bool needs_mode = true;
    (void)old_path;
#endif
    const mode_t mode = old->st_mode & CLI_ALL_PERMISSIONS;
    if (needs_mode)
        fchmod(descriptor, same_group ? mode : narrow_mode(mode));

    /* Last, since a file that is given away may no longer be ours to change. */
    (void)!fchown(descriptor, old->st_uid, (gid_t)-1);
}
