libinternal_la_SOURCES += \
	src/explain/analysis.c \
	src/explain/analysis.h \
	src/explain/analysis_access.c \
	src/explain/analysis_json.c \
	src/explain/analysis_report.h \
	src/explain/analysis_text.c \
	src/explain/map.c \
	src/explain/map.h \
	src/explain/map_report.c \
	src/explain/paper.c \
	src/explain/paper.h \
	src/explain/study.c \
	src/explain/study.h \
	src/explain/study_report.c
